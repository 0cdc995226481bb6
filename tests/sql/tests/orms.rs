//! The derives beside SeaORM's and Diesel's, reading their attributes.

use acl::Target;
use acl::prelude::*;

use crate::database::Database;
use crate::shop::{Role, User};

const SCHEMA: &str = r#"
{|CREATE TYPE "Tone" AS ENUM ('soft', 'very-loud');|}
CREATE TABLE posts (
    id BIGINT PRIMARY KEY, blog_id BIGINT NOT NULL, "Title" VARCHAR(9) NOT NULL, "type" VARCHAR(20) NOT NULL,
    tone {TEXT|"Tone"|TEXT} NOT NULL, stars INTEGER NOT NULL
);
INSERT INTO posts VALUES (1, 1, 'a', 'h_t_m_l', 'soft', 5), (2, 1, 'b', 'plain_text', 'very-loud', 5),
    (3, 2, 'c', 'h_t_m_l', 'soft', 1), (4, 1, 'd', 'h_t_m_l', 'soft', 1), (5, 3, 'e', 'plain_text', 'soft', 5);
"#;

mod blog {
    use sea_orm::entity::prelude::*;

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, acl::Object)]
    #[sea_orm(table_name = "blogs")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        #[sea_orm(has_many)]
        pub posts: HasMany<super::post::Entity>,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

mod post {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Copy, Debug, PartialEq, EnumIter, DeriveActiveEnum, acl::Column)]
    #[sea_orm(rs_type = "String", db_type = "Enum", enum_name = "Tone", rename_all = "kebab-case")]
    pub enum Tone {
        #[sea_orm(string_value = "soft")]
        Quiet,
        VeryLoud,
    }

    #[derive(Clone, Copy, Debug, PartialEq, EnumIter, DeriveActiveEnum, acl::Column)]
    #[sea_orm(rs_type = "i32", db_type = "Integer")]
    pub enum Stars {
        #[sea_orm(num_value = 1)]
        One,
        #[sea_orm(num_value = 5)]
        Five,
    }

    #[sea_orm::model]
    #[derive(Clone, Debug, PartialEq, DeriveEntityModel, acl::Object)]
    #[sea_orm(table_name = "posts")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        #[acl(belongs_to = super::blog::Model)]
        pub blog_id: i64,
        #[sea_orm(belongs_to, from = "blog_id", to = "id")]
        pub blog: BelongsTo<super::blog::Entity>,
        #[sea_orm(column_name = "Title")]
        pub title: String,
        pub type_: String,
        pub tone: Tone,
        pub stars: Stars,
    }

    impl ActiveModelBehavior for ActiveModel {}
}

acl::access_control! {
    policy sea_posts(user: User, post: post::Model) {
        actions on post: Show;
        scopes: Show;
        allow Editor of post.blog if post.tone != post::Tone::VeryLoud && post.stars == post::Stars::Five;
        allow all if post.title == "c" && post.type_ != "plain_text";
    }
}

async fn sea_orm_selects_updates_and_deletes(database: Database) {
    use sea_orm::{EntityTrait, PaginatorTrait, QueryFilter, QueryOrder};

    database.run(SCHEMA).await;
    let (connection, user) =
        (database.sea_orm(), User::with([(Role::Editor, Target::id::<blog::Model>(1))]));
    let scope = sea_posts::Show.scope(&user);
    let all = post::Entity::find().order_by_asc(post::Column::Id);
    let listed = all.clone().filter(scope.sea_orm()).all(&connection).await.unwrap();
    assert_eq!(listed.iter().map(|post| post.id).collect::<Vec<_>>(), [1, 3]);
    let mut allowed = all.clone().all(&connection).await.unwrap();
    allowed.retain(|post| sea_posts::Show.allows(&user, post));
    assert_eq!(listed, allowed);
    assert_eq!(
        all.clone().filter(scope.sea_orm()).paginate(&connection, 1).num_pages().await.unwrap(),
        2
    );

    let update = post::Entity::update_many().col_expr(post::Column::BlogId, 1_i64.into());
    assert_eq!(update.filter(scope.sea_orm()).exec(&connection).await.unwrap().rows_affected, 2);
    post::Entity::delete_many().filter(scope.sea_orm()).exec(&connection).await.unwrap();
    assert_eq!(PaginatorTrait::count(all, &connection).await.unwrap(), 3);
}

#[test]
fn sea_orms_own_relation_field_never_counts_as_loaded() {
    acl::access_control! {
        policy loaded(user: User, post: post::ModelEx) {
            actions on post: Show;
            allow all unless post.blog.as_ref().is_some_and(|blog| blog.id == 1);
        }
    }
    let (title, type_) = (String::new(), String::new());
    let post = post::Model {
        id: 1,
        blog_id: 1,
        title,
        type_,
        tone: post::Tone::Quiet,
        stars: post::Stars::One,
    };
    assert_eq!(loaded::Show.explain(None, &post.into_ex()).reason(), acl::Reason::UnloadedParent);
}

diesel::table! {
    posts {
        id -> BigInt,
        #[sql_name = "Title"]
        title -> Text,
        #[sql_name = "type"]
        type_ -> Text,
        stars -> Integer,
    }
}

#[derive(Clone, Copy, Debug, PartialEq, diesel::types::Enum, acl::Column)]
#[diesel(sql_type = diesel::sql_types::Text, rename_all = "snake_case")]
#[expect(clippy::upper_case_acronyms, reason = "Diesel breaks this into words in its own way")]
enum Format {
    HTML,
    PlainText,
}

#[derive(Debug, PartialEq, diesel::Queryable, diesel::Selectable, acl::Object)]
#[diesel(table_name = self::posts)]
struct Post {
    id: i64,
    #[diesel(column_name = type_)]
    #[acl(column = "type")]
    format: Format,
    #[diesel(column_name = stars)]
    rating: i32,
}

/// As it would be beside a `ToSql` written by hand.
#[derive(Debug, PartialEq, diesel::expression::AsExpression, acl::Column)]
#[diesel(sql_type = diesel::sql_types::Integer)]
#[repr(i32)]
enum Rating {
    Unrated,
    Poor,
}

#[derive(acl::Object)]
#[acl(table = "posts")]
struct RatedPost {
    id: i64,
    stars: Rating,
}

async fn diesel_selects_updates_and_deletes(database: Database) {
    use diesel::prelude::*;

    database.run(SCHEMA).await;
    assert_eq!(Target::class::<Post>(), Target::class::<post::Model>());
    let scope = acl::scope!(|post: Post| post.format == Format::HTML && post.rating < 3);
    with_diesel!(database.diesel(), |connection| {
        let poor = acl::scope!(|post: RatedPost| post.stars == Rating::Poor).diesel();
        assert_eq!(posts::table.filter(poor).count().get_result(connection), Ok(2_i64));
        let query = posts::table.select(Post::as_select()).order(posts::id).into_boxed();
        let listed = query.filter(scope.diesel()).load(connection).unwrap();
        assert_eq!(listed, [3, 4].map(|id| Post { id, format: Format::HTML, rating: 1 }));
        assert_eq!(posts::table.filter(scope.diesel()).count().get_result(connection), Ok(2_i64));
        assert_eq!(
            diesel::update(posts::table.filter(scope.diesel()))
                .set(posts::title.eq("x"))
                .execute(connection),
            Ok(2)
        );
        assert_eq!(diesel::delete(posts::table).filter(scope.diesel()).execute(connection), Ok(2));
    });
}

on_each_database!(sea_orm_selects_updates_and_deletes, diesel_selects_updates_and_deletes);
