//! The derive beside serde, and inside garde and validator.

const BODY: &str = r#"{ "title": "", "type": "jazz" }"#;

#[test]
fn it_runs_from_a_garde_rule() {
    #[derive(serde::Deserialize, garde::Validate, acl::Assignable)]
    struct Song {
        #[garde(length(min = 1))]
        title: String,
        #[garde(custom(|_, (): &()| self.assignable("type")))]
        #[assignable(values = ["pop"])]
        r#type: String,
    }

    impl Song {
        fn assignable(&self, field: &str) -> garde::Result {
            let invalid = self.validate_assignable(None).err();
            let error = invalid.as_ref().and_then(|invalid| invalid.get(field));
            error.map_or(Ok(()), |error| Err(garde::Error::new(error.message().to_owned())))
        }
    }

    let song: Song = serde_json::from_str(BODY).unwrap();
    let report = garde::Validate::validate(&song).unwrap_err();
    assert_eq!(report.iter().count(), 2);
    assert!(report.to_string().contains("type: is not included in the list"), "{report}");
    assert!(garde::Validate::validate(&Song { title: "a".into(), r#type: "pop".into() }).is_ok());
}

#[test]
fn it_runs_from_a_validator_rule() {
    #[derive(serde::Deserialize, validator::Validate, acl::Assignable)]
    #[validate(schema(function = "assignable"))]
    struct Song {
        #[serde(rename = "type")]
        #[assignable(values = ["pop"])]
        genre: String,
    }

    fn assignable(song: &Song) -> Result<(), validator::ValidationError> {
        song.validate_assignable(None).map_err(|invalid| {
            validator::ValidationError::new("assignable").with_message(invalid.to_string().into())
        })
    }

    let song: Song = serde_json::from_str(BODY).unwrap();
    let errors = validator::Validate::validate(&song).unwrap_err();
    assert!(errors.to_string().contains("genre is not included in the list"), "{errors}");
    assert!(validator::Validate::validate(&Song { genre: "pop".into() }).is_ok());
}
