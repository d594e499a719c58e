//! Mermaid flowcharts. Nodes have ids of our own, and names appear only as escaped labels.

/// `edges` are pairs of names.
pub(crate) fn flowchart<'a>(edges: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let mut known: Vec<&str> = Vec::new();
    let mut node = |name| match known.iter().position(|it| *it == name) {
        Some(index) => format!("n{index}"),
        None => {
            known.push(name);
            format!("n{}[\"{}\"]", known.len() - 1, label(name))
        }
    };
    let lines = edges.into_iter().map(|(from, to)| format!("\n  {} --> {}", node(from), node(to)));
    format!("flowchart LR{}", lines.collect::<String>())
}

fn label(name: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || ":./_".contains(c);
    name.chars().map(|c| if is_plain(c) { c.to_string() } else { format!("#{};", u32::from(c)) }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_cannot_end_its_label_its_line_or_the_fence() {
        let chart = flowchart([("A::B", "x\"]\n```%%<"), ("end", "A::B")]);
        let expected =
            "flowchart LR\n  n0[\"A::B\"] --> n1[\"x#34;#93;#10;#96;#96;#96;#37;#37;#60;\"]\n  n2[\"end\"] --> n0";
        assert_eq!(chart, expected);
    }
}
