use std::path::PathBuf;

/// The place of a constant's RBI within the output folder. The application's inflections play no part.
pub fn file_name(constant: &str) -> PathBuf {
    let characters: Vec<char> = constant.trim_start_matches("::").replace("::", "/").chars().collect();
    let mut name = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let previous = index.checked_sub(1).map_or('/', |index| characters[index]);
        let ends_acronym =
            previous.is_ascii_uppercase() && characters.get(index + 1).is_some_and(char::is_ascii_lowercase);
        if character.is_ascii_uppercase()
            && (previous.is_ascii_lowercase() || previous.is_ascii_digit() || ends_acronym)
        {
            name.push('_');
        }
        name.extend(if character == '-' { '_' } else { character }.to_lowercase());
    }
    (name + ".rbi").into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splits_words_and_acronyms() {
        for (constant, expected) in [
            ("Admin::HTMLPage", "admin/html_page.rbi"),
            ("GraphQL::S3Key", "graph_ql/s3_key.rbi"),
            ("OAuth2", "o_auth2.rbi"),
            ("::Legacy_Import2Job", "legacy_import2_job.rbi"),
            ("Mp3V2Job", "mp3_v2_job.rbi"),
            ("CaféÉclair", "cafééclair.rbi"),
        ] {
            assert_eq!(file_name(constant), PathBuf::from(expected));
        }
    }
}
