use super::impls::columns;
use super::value::{Date, Encoding, Time, Value};

#[cfg(feature = "chrono")]
columns! {
    [Zone: chrono::TimeZone] chrono::DateTime<Zone>: chrono::DateTime<chrono::Utc> as Instant(Chrono) =
        |time| Value::Time(Time { seconds: time.timestamp(), nanos: time.timestamp_subsec_nanos() });
    [] chrono::NaiveDateTime: Self as LocalTime(Chrono) = |time| {
        let time = time.and_utc();
        Value::Time(Time { seconds: time.timestamp(), nanos: time.timestamp_subsec_nanos() })
    };
    [] chrono::NaiveDate: Self as Date = |date| {
        const DAYS_BEFORE_1970: i64 = 719_163;
        Value::Date(Date { days: i64::from(chrono::Datelike::num_days_from_ce(date)) - DAYS_BEFORE_1970 })
    };
}

#[cfg(feature = "time")]
columns! {
    [] time::OffsetDateTime: Self as Instant(Time) =
        |time| Value::Time(Time { seconds: time.unix_timestamp(), nanos: time.nanosecond() });
    [] time::PrimitiveDateTime: Self as LocalTime(Time) = |time| {
        Value::Time(Time { seconds: time.assume_utc().unix_timestamp(), nanos: time.nanosecond() })
    };
    [] time::Date: Self as Date = |date| {
        const JULIAN_DAY_OF_1970: i64 = 2_440_588;
        Value::Date(Date { days: i64::from(date.to_julian_day()) - JULIAN_DAY_OF_1970 })
    };
}
