//! A second process on a role store: `store-client URL write` or `store-client URL load`.

use acl::sql::{Backend, RoleStore, StoreError};
use acl::{Roles, Target};
use acl_sql_tests::{Person, Role, SETTINGS, Team};
use sqlx::Pool;

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), StoreError> {
    let [url, task] = [1, 2].map(|position| std::env::args().nth(position).unwrap());
    match url.split(':').next() {
        Some("sqlite") => run(sqlx::SqlitePool::connect(&url).await?, &task).await,
        Some("postgres") => run(sqlx::PgPool::connect(&url).await?, &task).await,
        _ => run(sqlx::MySqlPool::connect(&url).await?, &task).await,
    }
}

async fn run<DB: Backend>(pool: Pool<DB>, task: &str) -> Result<(), StoreError> {
    let (store, person) = (RoleStore::new(), Person { id: 1 });
    if task == "load" {
        // One answer for each line of input.
        for _ in std::io::stdin().lines() {
            let roles: Roles<Role> = store.load(&pool, &person).await?;
            println!("{}", roles.len());
        }
        return Ok(());
    }
    // It is killed long before it gets to the end.
    for (id, roles) in (0..20_000).zip(SETTINGS.into_iter().cycle()) {
        store.grant(&pool, &person, Role::Editor, &Team { id }).await?;
        println!("{id}");
        store.replace(&pool, &person, roles, Target::global()).await?;
    }
    Ok(())
}
