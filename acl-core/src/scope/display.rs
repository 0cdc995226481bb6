//! A filter as text for people.

use std::fmt::{self, Display, Formatter};

use super::filter::{Filter, Test};
use super::schema::ColumnPath;
use crate::column::value::{Encoding, Value, hyphenated};

const LISTED: usize = 10;

impl Display for Filter {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(true) => f.write_str("all"),
            Self::Constant(false) => f.write_str("nothing"),
            Self::All(parts) => joined(f, parts, " and "),
            Self::Any(parts) => joined(f, parts, " or "),
            Self::Present(hops) => {
                let names: Vec<_> = hops.iter().map(|hop| hop.name).collect();
                write!(f, "{} exists", names.join("."))
            }
            Self::Loaded(_, rows) => write!(f, "({rows})"),
            Self::Test(column, test) => tested(f, column, test),
        }
    }
}

fn joined(f: &mut Formatter<'_>, parts: &[Filter], word: &str) -> fmt::Result {
    parts.iter().enumerate().try_for_each(|(index, part)| {
        let word = if index == 0 { "" } else { word };
        match part {
            Filter::All(_) | Filter::Any(_) => write!(f, "{word}({part})"),
            _ => write!(f, "{word}{part}"),
        }
    })
}

fn tested(f: &mut Formatter<'_>, column: &ColumnPath, test: &Test) -> fmt::Result {
    let shown = |value| shown(value, column.field.encoding);
    match test {
        Test::IsNull => write!(f, "{column} is none"),
        Test::IsNotNull => write!(f, "{column} is some"),
        Test::In(values) if *values == [Value::Bool(true)] => write!(f, "{column}"),
        Test::In(values) if *values == [Value::Bool(false)] => write!(f, "not {column}"),
        Test::In(values) if values.len() == 1 => write!(f, "{column} == {}", shown(&values[0])),
        Test::NotIn(values) if values.len() == 1 => write!(f, "{column} != {}", shown(&values[0])),
        Test::In(values) | Test::NotIn(values) => {
            let not = if matches!(test, Test::NotIn(_)) { "not " } else { "" };
            let mut listed: Vec<_> = values.iter().take(LISTED).map(shown).collect();
            listed.extend(
                (values.len() > LISTED).then(|| format!("and {} more", values.len() - LISTED)),
            );
            write!(f, "{column} {not}in [{}]", listed.join(", "))
        }
        Test::Order(op, value) => write!(f, "{column} {op} {}", shown(value)),
        Test::Versus(op, other) => write!(f, "{column} {op} {other}"),
    }
}

fn shown(value: &Value<'_>, encoding: Encoding) -> String {
    match (value, encoding) {
        (Value::Variant(index), Encoding::Enum(variants)) => variants.all[*index].name.to_owned(),
        (Value::Variant(index), _) => index.to_string(),
        (Value::Bool(flag), _) => flag.to_string(),
        (Value::Integer(number), _) => number.to_string(),
        (Value::Text(text), _) => format!("{text:?}"),
        (Value::Bytes(bytes), _) => format!("b\"{}\"", bytes.escape_ascii()),
        (Value::Uuid(id), _) => hyphenated(*id),
        (Value::Time(time), Encoding::Instant(_)) => format!("{time}Z"),
        (Value::Time(time), _) => time.to_string(),
        (Value::Date(date), _) => date.to_string(),
    }
}

impl Display for ColumnPath {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.hops.iter().try_for_each(|hop| write!(f, "{}.", hop.name))?;
        f.write_str(self.field.field)
    }
}
