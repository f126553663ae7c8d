//! Indices, properties and methods, and assignment to a part.

use super::{Evaluator, Locate};
use crate::dialect::builtins::{methods, subsets};
use crate::dialect::failure::{Answer, Result, Span, refuse};
use crate::dialect::syntax::tree::{Access, Key, Kind, Node};
use crate::dialect::value::{Value, text, work};

impl Evaluator {
    pub(super) fn access(&mut self, access: &Access, span: &Span) -> Result<Value> {
        Ok(self.follow(access, span)?.unwrap_or(Value::Undefined))
    }

    /// None where a `?.` found nothing, which skips the rest of its chain.
    fn follow(&mut self, access: &Access, span: &Span) -> Result<Option<Value>> {
        self.enter(span)?;
        let result = match &access.key {
            Key::Arguments(arguments) => self.call_part(access, arguments, span),
            _ => self.owner(access).and_then(|owner| match owner {
                Some(owner) => self.part(&owner, access).map(Some),
                None => Ok(None),
            }),
        };
        self.depth -= 1;
        result
    }

    /// The value to the left of the accessor.
    fn owner(&mut self, access: &Access) -> Result<Option<Value>> {
        let node = &access.owner;
        let is_optional_call = access.is_optional && matches!(access.key, Key::Arguments(_));
        let owner = match &node.kind {
            Kind::Access(inner) => self.follow(inner, &node.span)?,
            Kind::Name(name) if is_optional_call => self.find(name, &node.span)?,
            _ => Some(self.value(node)?),
        };
        Ok(owner.filter(|owner| !(access.is_optional && owner.is_nothing())))
    }

    fn part(&mut self, owner: &Value, access: &Access) -> Result<Value> {
        let selectors = self.selectors(owner, access)?;
        get(owner, &selectors).at(&access.span)
    }

    fn selectors(&mut self, owner: &Value, access: &Access) -> Result<Vec<Value>> {
        let nodes = match &access.key {
            Key::Property(name) => return Ok(vec![text::value(name).at(&access.span)?]),
            Key::Index(nodes) | Key::Arguments(nodes) => nodes,
        };
        if let Value::Text(text) = owner {
            work::spend(text.len()).at(&access.span)?;
        }
        let (lengths, outer) = (subsets::lengths(owner), self.end);
        let mut selectors = Vec::with_capacity(nodes.len());
        for (dimension, node) in nodes.iter().enumerate() {
            // With too many indices, their number is the better thing to complain of.
            self.end = Some(lengths.get(dimension).copied().unwrap_or(1));
            let selector = self.value(node);
            self.end = outer;
            selectors.push(selector?);
        }
        Ok(selectors)
    }

    /// A call of what an accessor names, which may be a method.
    fn call_part(
        &mut self,
        call: &Access,
        arguments: &[Node],
        span: &Span,
    ) -> Result<Option<Value>> {
        let function = match &call.owner.kind {
            Kind::Access(member) if !matches!(member.key, Key::Arguments(_)) => {
                self.enter(span)?;
                let owner = self.owner(member);
                self.depth -= 1;
                let Some(owner) = owner? else { return Ok(None) };
                match (&owner, &self.selectors(&owner, member)?[..]) {
                    (_, [Value::Text(name)]) if !matches!(owner, Value::Object(_)) => {
                        return self.call_method(owner, name, arguments, span).map(Some);
                    }
                    (_, selectors) => Some(get(&owner, selectors).at(&member.span)?),
                }
            }
            _ => self.owner(call)?,
        };
        let Some(function) = function.filter(|it| !(call.is_optional && it.is_nothing())) else {
            return Ok(None);
        };
        let arguments = self.values(arguments)?;
        self.apply(&function, &arguments, span).map(Some)
    }

    fn call_method(
        &mut self,
        owner: Value,
        name: &str,
        arguments: &[Node],
        span: &Span,
    ) -> Result<Value> {
        let arguments = self.values(arguments)?;
        match methods::is_function(&owner, name) {
            true => self.apply_builtin(name, &[vec![owner], arguments].concat(), span),
            false => methods::call(&owner, name, &arguments).at(span),
        }
    }

    /// The parser has seen to it that `target` is a name with accessors after it.
    pub(super) fn assign_part(&mut self, target: &Node, value: &Node) -> Result<Value> {
        let (mut root, mut accessors) = (target, Vec::new());
        while let Kind::Access(access) = &root.kind {
            accessors.push(&**access);
            root = &access.owner;
        }
        let mut path: Vec<(Value, Vec<Value>, &Span)> = Vec::new();
        for access in accessors.into_iter().rev() {
            let owner = match path.last() {
                Some((outer, selectors, span)) => get(outer, selectors).at(span)?,
                None => self.value(root)?,
            };
            let selectors = self.selectors(&owner, access)?;
            path.push((owner, selectors, &access.span));
        }
        let value = self.value(value)?;
        let mut part = value.clone();
        for (owner, selectors, span) in path.iter().rev() {
            part = subsets::set(owner, selectors, &part, None).at(span)?;
            work::spend(self.variables.count()).at(span)?;
            self.variables.replace_aliases(owner, &part);
        }
        if let Kind::Name(name) = &root.kind {
            self.variables.set(name, part);
        }
        Ok(value)
    }
}

fn get(owner: &Value, selectors: &[Value]) -> Answer<Value> {
    match selectors {
        [Value::Text(name)] if !matches!(owner, Value::Object(_)) => {
            refuse!("{} has no property {}", owner.noun(), text::excerpt(name))
        }
        _ => subsets::get(owner, selectors),
    }
}
