//! A Rust value as one database stores it.

use acl_core::__private::value::{Date, Encoding, Stored, Time, Value, hyphenated};

use super::column::Column;
use super::{Bind, Dialect, Sql};

/// A bound value, and the type to cast it to.
#[derive(Clone)]
pub struct Operand {
    pub bind: Bind,
    pub cast: Option<&'static str>,
    /// The same value as SQL around an integer. PostgreSQL would parse a time's text anew for each
    /// row, which makes a scan five times slower, but it computes this once.
    computed: Option<(&'static str, i64, &'static str)>,
}

/// Where a value lies among those that a column can hold.
pub enum Fit {
    Exactly(Operand),
    /// Between this one and the next: a time finer than the column, say.
    After(Operand),
    BeforeAll,
    AfterAll,
}

impl Fit {
    pub fn exact(self) -> Option<Operand> {
        if let Self::Exactly(operand) = self { Some(operand) } else { None }
    }
}

impl Operand {
    pub fn plain(bind: Bind) -> Self {
        Self { bind, cast: None, computed: None }
    }

    fn cast(text: String, to: &'static str) -> Self {
        Self { cast: Some(to), ..Self::plain(Bind::Text(text)) }
    }

    pub fn write(self, sql: &mut Sql) {
        match (self.computed, self.cast) {
            (Some((before, number, after)), _) => {
                sql.push(before).bind(Bind::Integer(number)).push(after)
            }
            (_, Some(to)) => sql.push("CAST(").bind(self.bind).push(" AS ").push(to).push(")"),
            _ => sql.bind(self.bind),
        };
    }
}

/// `value` as it is compared with [`Column::exact`].
pub fn fit(value: &Value<'_>, column: &Column, dialect: Dialect) -> Fit {
    match value {
        Value::Bool(flag) => integer(i128::from(*flag), dialect),
        Value::Integer(number) => integer(*number, dialect),
        Value::Text(value) => text(value, column, dialect),
        Value::Bytes(bytes) => Fit::Exactly(Operand::plain(Bind::Bytes(bytes.to_vec()))),
        Value::Uuid(id) if dialect == Dialect::Postgres => {
            Fit::Exactly(Operand::cast(hyphenated(*id), "uuid"))
        }
        Value::Uuid(id) => Fit::Exactly(Operand::plain(Bind::Bytes(id.to_be_bytes().to_vec()))),
        Value::Time(value) => time(*value, column.field.encoding, dialect),
        Value::Date(value) => date(*value, dialect),
        Value::Variant(index) => match column.field.encoding {
            Encoding::Enum(variants) => match variants.all[*index].stored {
                Stored::Text(label) => text(label, column, dialect),
                Stored::Integer(number) => integer(number, dialect),
            },
            _ => Fit::AfterAll,
        },
    }
}

fn integer(number: i128, dialect: Dialect) -> Fit {
    match i64::try_from(number) {
        Ok(number) => Fit::Exactly(Operand::plain(Bind::Integer(number))),
        Err(_) if number < 0 => Fit::BeforeAll,
        Err(_) if dialect == Dialect::MySql && u64::try_from(number).is_ok() => {
            Fit::Exactly(Operand::cast(number.to_string(), "DECIMAL(20)"))
        }
        Err(_) => Fit::AfterAll,
    }
}

fn text(text: &str, column: &Column, dialect: Dialect) -> Fit {
    let cast = column.postgres_type(dialect);
    let operand = |text: &str| Operand { cast, ..Operand::plain(Bind::Text(text.to_owned())) };
    match text.split_once('\0') {
        // PostgreSQL can neither store nor bind a NUL.
        Some((before, _)) if dialect == Dialect::Postgres => Fit::After(operand(before)),
        _ => Fit::Exactly(operand(text)),
    }
}

/// The date as the database reads it, with the era to put last. It fails outside the database's range.
fn calendar(date: Date, dialect: Dialect) -> Result<(String, &'static str), Fit> {
    let (year, month, day) = date.civil();
    let (first, last) = match dialect {
        Dialect::Postgres => ((-4713, 11, 24), 294_276),
        Dialect::Sqlite | Dialect::MySql => ((0, 1, 1), 9999),
    };
    if (year, month, day) < first {
        Err(Fit::BeforeAll)
    } else if year > last {
        Err(Fit::AfterAll)
    } else if year < 1 && dialect == Dialect::Postgres {
        Ok((format!("{:04}-{month:02}-{day:02}", 1 - year), " BC"))
    } else {
        Ok((date.to_string(), ""))
    }
}

fn date(date: Date, dialect: Dialect) -> Fit {
    match calendar(date, dialect) {
        Err(outside) => outside,
        Ok((day, _)) if dialect == Dialect::Sqlite => Fit::Exactly(Operand::plain(Bind::Text(day))),
        Ok((day, era)) => {
            let computed = ("(DATE 'epoch' + CAST(", date.days, " AS integer))");
            let computed = (dialect == Dialect::Postgres).then_some(computed);
            Fit::Exactly(Operand { computed, ..Operand::cast(day + era, "DATE") })
        }
    }
}

/// A database rounds a time that is too fine, perhaps up. So it is cut here, and compared as `After`.
fn time(time: Time, encoding: Encoding, dialect: Dialect) -> Fit {
    let (day, era) = match calendar(time.date(), dialect) {
        Ok(day) => day,
        Err(outside) => return outside,
    };
    let (clock, nanos) = (time.clock(), time.nanos.min(999_999_999));
    let micros = nanos / 1000;
    let text = format!("{day} {clock}.{micros:06}");
    // The multiplication is in floating point, and exact this near to 1970.
    let is_near = time.seconds.abs() < (1 << 53) / 1_000_000;
    let computed = |end| {
        is_near
            .then(|| ("((TIMESTAMP 'epoch' + ", time.seconds * 1_000_000 + i64::from(micros), end))
    };
    let operand = match (dialect, encoding) {
        (Dialect::Sqlite, _) => Operand::plain(Bind::Text(format!("{day} {clock} 0.{nanos:09}"))),
        (Dialect::MySql, _) => Operand::cast(text, "DATETIME(6)"),
        (Dialect::Postgres, Encoding::Instant) => Operand {
            computed: computed(" * INTERVAL '1 microsecond') AT TIME ZONE 'UTC')"),
            ..Operand::cast(format!("{text}+00{era}"), "timestamptz")
        },
        (Dialect::Postgres, _) => Operand {
            computed: computed(" * INTERVAL '1 microsecond'))"),
            ..Operand::cast(text + era, "timestamp")
        },
    };
    let kept = if dialect == Dialect::Sqlite { nanos } else { micros * 1000 };
    if kept == time.nanos { Fit::Exactly(operand) } else { Fit::After(operand) }
}
