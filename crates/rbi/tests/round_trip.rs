//! Random trees survive printing, parsing and serialising.

use fastrand::Rng;
use tapioca_rbi::{
    Access, Attr, Comment, Field, File, Kind, Method, Node, Param, ParamKind, Sig, SigParam, Visibility, layout, parse,
    print,
};

const CONSTANTS: &[&str] = &["A", "B::C", "::D", "Été"];
const TYPES: &[&str] =
    &["String", "T.nilable(::A)", "{ a: B }", "[A, B]", "T.proc.params(a: A).void", "T.any(\n  A,\n  B,\n)"];
const TYPE_MEMBERS: &[&str] = &["type_member", "type_member(:out) {{fixed: A}}", "type_template { { upper: A } }"];

fn pick(rng: &mut Rng, choices: &[&str]) -> String {
    choices[rng.usize(..choices.len())].to_owned()
}

fn several<T>(rng: &mut Rng, most: usize, make: impl Fn(&mut Rng) -> T) -> Vec<T> {
    (0..rng.usize(..=most)).map(|_| make(rng)).collect()
}

fn sig(rng: &mut Rng) -> Sig {
    let params = several(rng, 3, |rng| SigParam::new(pick(rng, &["a", "if", "*", "&"]), pick(rng, TYPES)));
    Sig {
        is_abstract: rng.bool(),
        is_override: rng.bool(),
        is_overridable: rng.bool(),
        is_final: rng.bool(),
        without_runtime: rng.bool(),
        bind: rng.bool().then(|| pick(rng, CONSTANTS)),
        type_params: several(rng, 2, |rng| pick(rng, &["U", "V"])),
        checked: rng.bool().then(|| "never".to_owned()),
        ..Sig::new(params, if rng.bool() { "void".to_owned() } else { pick(rng, TYPES) })
    }
}

fn method(rng: &mut Rng) -> Method {
    use ParamKind::*;
    let mut params = vec![
        Param::new(Required, "a"),
        Param::new(Optional, "b").with_default("[]"),
        Param::new(Rest, pick(rng, &["c", ""])),
        Param::new(Keyword, "d"),
        Param::new(OptionalKeyword, "e").with_default("nil"),
        Param::new(KeywordRest, pick(rng, &["f", ""])),
        Param::new(Block, pick(rng, &["g", ""])),
    ];
    params.retain(|_| rng.bool());
    Method {
        visibility: [Visibility::Public, Visibility::Protected, Visibility::Private][rng.usize(..3)],
        singleton: rng.bool(),
        sigs: several(rng, 2, sig),
        ..Method::new(pick(rng, &["a", "b?", "c=", "[]", "-@", "`", "class", "initialize"]), params)
    }
}

fn node(rng: &mut Rng, depth: usize) -> Node {
    let name = pick(rng, CONSTANTS);
    let body = |rng: &mut Rng| several(rng, 5, |rng| node(rng, depth + 1));
    let node = match rng.usize(..if depth < 3 { 19 } else { 13 }) {
        0 => Node::constant(name, pick(rng, &["1", "[\n  2]"])),
        1 => Node::include(name),
        2 => Node::helper("sealed"),
        3 => Node::requires_ancestor(name),
        4 => Node::call("hook", several(rng, 2, |rng| pick(rng, TYPES))),
        5 => {
            let default = rng.bool().then(|| "[]".to_owned());
            Field { mutable: rng.bool(), name: "f".into(), ty: pick(rng, TYPES), default }.into()
        }
        6 => {
            let access = [Access::Reader, Access::Writer, Access::Accessor][rng.usize(..3)];
            Attr { sigs: several(rng, 1, sig), ..Attr::new(access, "x") }.into()
        }
        7 | 8 => method(rng).into(),
        9 => Node::type_member("Elem", pick(rng, TYPE_MEMBERS)),
        10 => Node::extend(name),
        11 => Node::mixes_in_class_methods(name),
        12 => Kind::Call { name: "hook".into(), args: Vec::new(), block: Some(pick(rng, &["{ A }", "do\n  A\nend"])) }
            .into(),
        13 => Kind::TStruct { name, body: body(rng) }.into(),
        14 => Node::module(name, body(rng)),
        15 => Node::class(name, rng.bool().then(|| pick(rng, CONSTANTS)), body(rng)),
        16 => Node::singleton_class(body(rng)),
        17 => Kind::Struct { name, members: vec!["m".into()], keyword_init: rng.bool(), body: body(rng) }.into(),
        _ => Kind::TEnum { name, body: vec![Node::enums(["Y", "X"])] }.into(),
    };
    node.with_comments(several(rng, 2, |rng| match rng.bool() {
        true => Comment::Text(pick(rng, &["Doc.", "", "  indented", ": colon", "# hash", "a\n=begin\r\nend"])),
        false => Comment::Rbs("-> void".into()),
    }))
}

#[test]
fn printed_trees_parse_back_to_the_same_text() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let comments = vec!["typed: true".into(), Comment::Gap, "Notes.".into()];
        let mut file = File { comments, ..File::new(several(rng, 6, |rng| node(rng, 0))) };
        let (width, laid_out) = (rng.bool().then(|| rng.usize(20..120)), rng.bool());
        if laid_out {
            layout(&mut file.body);
        }
        let text = print(&file, width);

        let mut parsed = parse(&text).unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}"));
        if laid_out {
            layout(&mut parsed.body);
        }
        assert_eq!(print(&parsed, width), text, "seed {seed}");

        let json = serde_json::to_string(&parsed).unwrap();
        assert_eq!(serde_json::from_str::<File>(&json).unwrap(), parsed, "seed {seed}");
    }
}
