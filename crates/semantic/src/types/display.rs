//! Types and signatures as text, in Sorbet's notation.

use super::{Object, Type};
use crate::facts::*;
use crate::model::MethodId;
use crate::workspace::{FileId, Workspace};

fn call(name: &str, arguments: impl IntoIterator<Item = String>) -> String {
    format!("T.{name}({})", joined(arguments))
}

fn joined(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

fn applied(class: String, arguments: Vec<String>) -> String {
    match (arguments.is_empty(), Core::generic(class.as_bytes())) {
        (true, _) => class,
        (false, Some(_)) => format!("T::{class}[{}]", joined(arguments)),
        (false, None) => format!("{class}[{}]", joined(arguments)),
    }
}

fn any(mut members: Vec<String>) -> String {
    let mut take = |name| members.iter().position(|it| it == name).map(|index| members.remove(index)).is_some();
    let is_nilable = take("NilClass");
    if ["TrueClass", "FalseClass"].iter().all(|name| members.iter().any(|it| it == name)) {
        members.retain(|it| it != "TrueClass" && it != "FalseClass");
        members.push("T::Boolean".into());
    }
    let union = if members.len() == 1 { joined(members) } else { call("any", members) };
    if is_nilable { call("nilable", [union]) } else { union }
}

impl Workspace {
    pub fn display_type(&self, shown: &Type) -> String {
        let all = |types: &[Type]| types.iter().map(|it| self.display_type(it)).collect::<Vec<_>>();
        match shown {
            Type::Untyped => "T.untyped".into(),
            Type::Void => "void".into(),
            Type::Never => "T.noreturn".into(),
            Type::Object(Object { owner, arguments, .. }) => match owner.side {
                Side::Instance => applied(self.name(owner.declaration), all(arguments)),
                Side::Singleton => call("class_of", [self.name(owner.declaration)]),
            },
            Type::Any(members) => any(all(members)),
            Type::All(members) => call("all", all(members)),
            Type::Tuple(elements) => format!("[{}]", joined(all(elements))),
        }
    }

    /// A type of `file`, with its constants as they are written.
    pub fn display_written(&self, file: FileId, written: &TypeExpr) -> String {
        let all = |types: &[TypeExpr]| types.iter().map(|it| self.display_written(file, it)).collect::<Vec<_>>();
        let path =
            |id: &ReferenceId| self.facts(file).reference(*id).path.to_string().trim_start_matches("::").to_owned();
        match written {
            TypeExpr::Untyped => "T.untyped".into(),
            TypeExpr::Void => "void".into(),
            TypeExpr::Never => "T.noreturn".into(),
            TypeExpr::Boolean => "T::Boolean".into(),
            TypeExpr::SelfType => "T.self_type".into(),
            TypeExpr::AttachedClass | TypeExpr::Enclosing => "T.attached_class".into(),
            TypeExpr::Core(class, arguments) => applied(format!("{class:?}"), all(arguments)),
            TypeExpr::Named(class, arguments) => applied(path(class), all(arguments)),
            TypeExpr::ClassOf(class) => call("class_of", [path(class)]),
            TypeExpr::New(class) => path(class),
            TypeExpr::Any(members) => any(all(members)),
            TypeExpr::All(members) => call("all", all(members)),
            TypeExpr::Tuple(elements) => format!("[{}]", joined(all(elements))),
            TypeExpr::Variable(name) => call("type_parameter", [format!(":{name}")]),
            TypeExpr::Proc(proc) => {
                let bind = proc.bind.iter().map(|it| format!(".bind({})", self.display_written(file, it)));
                let named =
                    all(&proc.parameters).into_iter().enumerate().map(|(index, it)| format!("arg{index}: {it}"));
                let parameters = (!proc.parameters.is_empty()).then(|| format!(".params({})", joined(named)));
                let returns = match &proc.returns {
                    TypeExpr::Void => ".void".into(),
                    returns => format!(".returns({})", self.display_written(file, returns)),
                };
                ["T.proc".into()].into_iter().chain(bind).chain(parameters).chain([returns]).collect()
            }
        }
    }

    /// One line for each overload, such as `Post#rename(String title, [T::Boolean force:]) -> void`.
    pub fn display_signatures(&self, id: MethodId) -> Vec<String> {
        let method = self.method(id);
        let line = |signature: Option<&Signature>| {
            let parameters = method.parameters_of(signature).map(|it| self.display_parameter(id.file, it, signature));
            let list = if method.kind == MethodKind::Generated { "...".into() } else { joined(parameters) };
            let returns = signature.map(|it| format!(" -> {}", self.display_written(id.file, &it.returns)));
            format!("{}({list}){}", self.method_name(id), returns.unwrap_or_default())
        };
        if method.signatures.is_empty() {
            vec![line(None)]
        } else {
            method.signatures.iter().map(Some).map(line).collect()
        }
    }

    /// A parameter as [`Workspace::display_signatures`] shows it. Brackets mark an optional one.
    pub fn display_parameter(&self, file: FileId, parameter: &Parameter, signature: Option<&Signature>) -> String {
        let Parameter { name, kind, .. } = *parameter;
        let written =
            signature.and_then(|it| if kind == ParameterKind::Block { it.block.as_ref() } else { it.parameter(name) });
        let typed = written.map(|it| self.display_written(file, it) + " ").unwrap_or_default();
        match kind {
            ParameterKind::Required => format!("{typed}{name}"),
            ParameterKind::Optional => format!("[{typed}{name}]"),
            ParameterKind::Rest => format!("{typed}*{name}"),
            ParameterKind::RequiredKeyword => format!("{typed}{name}:"),
            ParameterKind::OptionalKeyword => format!("[{typed}{name}:]"),
            ParameterKind::KeywordRest => format!("{typed}**{name}"),
            ParameterKind::Block => format!("{typed}&{name}"),
        }
    }
}
