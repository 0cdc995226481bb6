//! Foreign keys that are restricted to a scope.

use acl::{ChoicesError, Scope, ValidationError};

use crate::database::Database;

const SCHEMA: &str = "
CREATE TABLE projects (id BIGINT PRIMARY KEY, name VARCHAR(20) NOT NULL, owner_id BIGINT NOT NULL);
INSERT INTO projects VALUES (1, 'zinc', 7), (2, 'o''hare <b>', 7), (3, 'secret', 8);
CREATE TABLE stories (id BIGINT PRIMARY KEY, project_id BIGINT, state VARCHAR(20) NOT NULL);
INSERT INTO stories VALUES (1, 3, 'old');
";

#[derive(acl::Object)]
#[acl(table = "projects")]
struct Project {
    id: i64,
    name: String,
    owner_id: i64,
}

pub struct Power(Option<i64>);

#[acl::powers]
impl Power {
    #[power]
    fn projects(&self) -> Option<Scope<Project>> {
        self.0.map(|id| acl::scope!(|project: Project| project.owner_id == id))
    }
}

const OWNER: Power = Power(Some(7));

#[derive(sqlx::FromRow, acl::Assignable)]
#[assignable(power = Power)]
struct Story {
    #[assignable(association = Project, through = projects, label = name)]
    project_id: Option<i64>,
    #[assignable(values = ["draft"])]
    state: String,
}

fn story(project_id: i64) -> Story {
    Story { project_id: Some(project_id), state: "draft".into() }
}

#[track_caller]
fn failing(result: Result<(), ValidationError>) -> Vec<&'static str> {
    match result {
        Ok(()) => Vec::new(),
        Err(ValidationError::Invalid(invalid)) => {
            invalid.errors().iter().map(acl::FieldError::field).collect()
        }
        Err(other) => panic!("{other}"),
    }
}

fn shown(choices: Result<Vec<(String, i64)>, ChoicesError>) -> Vec<String> {
    choices.unwrap().iter().map(|(label, id)| format!("{id} {label}")).collect()
}

async fn a_key_must_be_in_the_scope(db: Database) {
    db.run(SCHEMA).await;
    let blank = Story { project_id: None, state: String::new() };
    with_pool!(db, |pool| {
        let check =
            async |story: Story, power| failing(story.validate_assignable(None, pool, power).await);
        assert!(check(story(1), &OWNER).await.is_empty());
        assert_eq!(check(story(3), &OWNER).await, ["project_id"]);
        assert_eq!(check(story(99), &OWNER).await, ["project_id"]);
        assert_eq!(check(story(1), &Power(None)).await, ["project_id"]);
        assert_eq!(
            check(Story { project_id: Some(1), state: String::new() }, &OWNER).await,
            ["state"]
        );
        assert_eq!(
            failing(blank.validate_assignable(None, pool, &OWNER).await),
            ["project_id", "state"]
        );
        assert_eq!(failing(blank.validate_assignable_without_power(None, pool).await), ["state"]);
    });
}

async fn the_stored_key_stays_and_is_listed_first(db: Database) {
    db.run(SCHEMA).await;
    with_pool!(db, |pool| {
        let saved: Story = sqlx::query_as("SELECT * FROM stories").fetch_one(pool).await.unwrap();
        saved.validate_assignable(Some(&saved), pool, &OWNER).await.unwrap();
        let list = async |saved: Option<&Story>, power| {
            shown(story(1).assignable_project_id(saved, pool, power).await)
        };
        assert_eq!(list(None, &OWNER).await, ["2 o'hare <b>", "1 zinc"]);
        assert_eq!(list(Some(&story(1)), &OWNER).await, ["2 o'hare <b>", "1 zinc"]);
        assert_eq!(list(Some(&saved), &OWNER).await, ["3 secret", "2 o'hare <b>", "1 zinc"]);
        assert_eq!(list(Some(&story(99)), &Power(None)).await, ["99 99"]);
    });
}

async fn several_keys_and_restricted_keys(db: Database) {
    #[derive(Clone, acl::Assignable)]
    struct Board {
        #[assignable(association = Project, values = OWNER.projects(), label = name, multiple)]
        project_ids: Vec<i64>,
        #[assignable(association = Project, values = Scope::<Project>::all(), label = owner_id)]
        #[assignable(changeable_if = false, default = 1)]
        home_id: i64,
    }

    db.run(SCHEMA).await;
    let board = |ids: &[i64], home_id| Board { project_ids: ids.to_vec(), home_id };
    with_pool!(db, |pool| {
        board(&[1, 2, 1], 1).validate_assignable(None, pool).await.unwrap();
        let wrong = board(&[1, 3], 2);
        assert_eq!(
            failing(wrong.validate_assignable(None, pool).await),
            ["project_ids", "home_id"]
        );
        wrong.validate_assignable(Some(&board(&[3], 2)), pool).await.unwrap();
        assert_eq!(shown(wrong.assignable_home_id(None, pool).await), ["1 7"]);
    });
}

async fn it_runs_in_a_transaction_in_a_task(db: Database) {
    db.run(SCHEMA).await;
    with_pool!(db, |pool| {
        let pool = pool.clone();
        let task = tokio::spawn(async move {
            let mut transaction = pool.begin().await.unwrap();
            let insert = sqlx::raw_sql("INSERT INTO projects VALUES (4, 'new', 7)");
            insert.execute(&mut *transaction).await.unwrap();
            story(4).validate_assignable(None, &mut transaction, &OWNER).await.unwrap();
            shown(story(4).assignable_project_id(None, &mut *transaction, &OWNER).await)
        });
        assert_eq!(task.await.unwrap()[0], "4 new");
    });
}

async fn a_database_failure_is_not_an_invalid_value(db: Database) {
    let story = story(1);
    with_pool!(db, |pool| {
        let error = story.validate_assignable(None, pool, &OWNER).await.unwrap_err();
        assert!(matches!(&error, ValidationError::Lookup(cause) if cause.is::<sqlx::Error>()));
        let listed = story.assignable_project_id(None, pool, &OWNER).await;
        assert!(matches!(listed, Err(ChoicesError::Lookup(_))));
        // An unchanged key needs no query.
        story.validate_assignable(Some(&story), pool, &OWNER).await.unwrap();
    });
}

async fn a_repeated_row_stands_in_for_no_other(db: Database) {
    #[derive(acl::Assignable)]
    #[assignable(power = Power)]
    struct Plan {
        #[assignable(association = Project, through = projects, label = name, multiple)]
        projects: Vec<i64>,
    }
    db.run(
        "CREATE TABLE projects (id BIGINT, name VARCHAR(20), owner_id BIGINT);
         INSERT INTO projects VALUES (1, 'mine', 7), (1, 'mine', 7), (2, 'theirs', 8);",
    )
    .await;
    let (mine, both) = (Plan { projects: vec![1] }, Plan { projects: vec![1, 2] });
    with_pool!(db, |pool| {
        mine.validate_assignable(None, pool, &OWNER).await.unwrap();
        assert_eq!(failing(both.validate_assignable(None, pool, &OWNER).await), ["projects"]);
        assert_eq!(shown(mine.assignable_projects(None, pool, &OWNER).await), ["1 mine"]);
    });
}

async fn only_keys_in_the_scope_may_be_removed(db: Database) {
    #[derive(acl::Assignable)]
    #[assignable(power = Power)]
    struct Plan {
        #[assignable(association = Project, through = projects, label = name)]
        #[assignable(multiple, restrict_removal, allow_blank)]
        projects: Vec<i64>,
    }
    db.run(SCHEMA).await;
    let (saved, plan) =
        (Plan { projects: vec![1, 3] }, |ids: &[i64]| Plan { projects: ids.to_vec() });
    with_pool!(db, |pool| {
        let check = async |ids, power| {
            failing(plan(ids).validate_assignable(Some(&saved), pool, power).await)
        };
        assert!(check(&[3, 2], &OWNER).await.is_empty());
        for ids in [&[1][..], &[], &[99]] {
            assert_eq!(check(ids, &OWNER).await, ["projects"]);
        }
        assert_eq!(check(&[3], &Power(None)).await, ["projects"]);
        let field = saved.projects_for_form(Some(&saved), pool, &OWNER).await.unwrap();
        assert_eq!((field.locked(), field.choices().len()), (&[3][..], 3));
        let field = saved.projects_for_form(Some(&saved), pool, &Power(None)).await.unwrap();
        assert_eq!(field.locked(), [1, 3]);
    });
}

on_each_database!(
    only_keys_in_the_scope_may_be_removed,
    a_repeated_row_stands_in_for_no_other,
    a_key_must_be_in_the_scope,
    the_stored_key_stays_and_is_listed_first,
    several_keys_and_restricted_keys,
    it_runs_in_a_transaction_in_a_task,
    a_database_failure_is_not_an_invalid_value,
);

mod entity {
    use sea_orm::entity::prelude::*;

    use super::{Power, Project};

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, acl::Object, acl::Assignable)]
    #[sea_orm(table_name = "stories")]
    #[assignable(power = Power)]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        #[assignable(association = Project, through = projects, label = name)]
        pub project_id: Option<i64>,
        #[assignable(values = ["draft"])]
        pub state: String,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

#[tokio::test]
async fn it_works_on_a_sea_orm_entity() {
    let db = Database::new(crate::database::Kind::Sqlite).await;
    db.run(SCHEMA).await;
    let orm = db.sea_orm();
    let saved = <entity::Entity as sea_orm::EntityTrait>::find().one(&orm).await.unwrap().unwrap();
    let pool = orm.get_sqlite_connection_pool();
    saved.validate_assignable(Some(&saved), pool, &OWNER).await.unwrap();
    assert_eq!(
        failing(saved.validate_assignable(None, pool, &OWNER).await),
        ["project_id", "state"]
    );
    assert_eq!(saved.state_label(&|model: &str, _: &str, _: &str| Some(model.into())), "stories");
}
