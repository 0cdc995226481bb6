//! Granting and revoking.

use std::time::SystemTime;

use acl_core::{Role, RoleSet};

use super::change::{Change, run};
use super::key::{self, Key};
use super::statement::{NewGrant, Statement, upsert};
use super::{Db, Result, RoleStore, StoredTarget, text};
use crate::render::{Bind, Dialect, Sql};
use crate::with_sqlx::Driver;

impl RoleStore {
    /// Grants `role` on `target` for good, also where it was granted with an expiry.
    pub fn grant<'c, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
        role: impl Role,
        target: impl StoredTarget,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        change(db, self.granting::<A::Database>(holder, role, target, None))
    }

    /// Grants `role` on `target` until a time, also where it was granted for longer or for good.
    ///
    /// chrono's and time's instants convert to a `SystemTime`.
    pub fn grant_until<'c, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
        role: impl Role,
        target: impl StoredTarget,
        expires_at: impl Into<SystemTime>,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        change(
            db,
            self.granting::<A::Database>(
                holder,
                role,
                target,
                Some(key::micros(expires_at.into())),
            ),
        )
    }

    /// Takes back the grant of `role` on `target`, under its name or an alias, if there is one.
    pub fn revoke<'c, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
        role: impl Role,
        target: impl StoredTarget,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        let grants = keys(holder, target)
            .map(|(holder, target)| self.deleting::<A::Database>(&holder, &target));
        change(db, grants.map(|grants| vec![grants.roles(key::names(role)).sql]))
    }

    /// Takes back all the holder's grants on `target`, those of unknown roles included.
    pub fn revoke_all<'c, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
        target: impl StoredTarget,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        change(
            db,
            keys(holder, target).map(|(holder, target)| {
                self.after_replaces::<A::Database>([self
                    .deleting::<A::Database>(&holder, &target)
                    .sql])
            }),
        )
    }

    /// Takes back all the holder's grants, on anything.
    pub fn clear<'c, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        change(
            db,
            Key::of_holder(holder).map(|holder| {
                self.after_replaces::<A::Database>([self
                    .statement::<A::Database>("DELETE")
                    .holder(&holder)
                    .sql])
            }),
        )
    }

    /// Removes every grant on a deleted record and every grant that it held, so that a record
    /// which gets its id inherits nothing. Call it in the transaction that deletes the record.
    pub fn forget<'c, A>(
        &self,
        db: A,
        record: impl StoredTarget,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        let delete = || self.statement::<A::Database>("DELETE");
        change(
            db,
            Key::of_holder(record).map(|record| {
                self.after_replaces::<A::Database>([
                    delete().holder(&record).sql,
                    delete().target(&record).sql,
                ])
            }),
        )
    }

    /// Removes the grants that have expired, and counts them. They only take up space.
    pub fn purge_expired<'c, A>(&self, db: A) -> impl Future<Output = Result<u64>> + Send
    where
        A: Db<'c>,
    {
        let mut delete = self.statement::<A::Database>("DELETE");
        delete.and("expires_at <= ").bind(Bind::Integer(key::now()));
        run(db, Ok(vec![delete.sql]))
    }

    /// Makes `roles` the holder's grants on `target`, in one step, as a settings form does.
    ///
    /// A grant that stays keeps its expiry. So does one of an unknown role, which the form could
    /// not have shown. Calls take turns, each until its transaction ends.
    pub fn replace<'c, A, R: Role>(
        &self,
        db: A,
        holder: impl StoredTarget,
        roles: impl IntoIterator<Item = R>,
        target: impl StoredTarget,
    ) -> impl Future<Output = Result<()>> + Send
    where
        A: Db<'c>,
    {
        let roles = roles.into_iter().collect();
        run(
            db,
            keys(holder, target).map(|(holder, target)| Replace {
                store: self,
                holder,
                roles,
                target,
            }),
        )
    }

    fn granting<DB: Driver>(
        &self,
        holder: impl StoredTarget,
        role: impl Role,
        target: impl StoredTarget,
        expires_at: Option<i64>,
    ) -> Result<Vec<Sql>> {
        let (holder, target) = &keys(holder, target)?;
        let grant = [NewGrant { holder, target, role: role.name() }];
        let mut statements = vec![upsert(DB::DIALECT, &self.table, &grant, expires_at)?];
        // A row under an old name would outlast the expiry.
        let mut aliases = key::names(role).skip(1).filter(|&alias| alias != role.name()).peekable();
        if expires_at.is_some() && aliases.peek().is_some() {
            statements.push(self.deleting::<DB>(holder, target).roles(aliases).sql);
        }
        Ok(statements)
    }

    fn deleting<DB: Driver>(&self, holder: &Key, target: &Key) -> Statement {
        self.statement::<DB>("DELETE").holder(holder).target(target)
    }
}

struct Replace<'a, R: Role> {
    store: &'a RoleStore,
    holder: Key,
    roles: RoleSet<R>,
    target: Key,
}

impl<R: Role> Change for Replace<'_, R> {
    type Output = ();

    async fn apply<DB: Driver>(&self, connection: &mut DB::Connection) -> Result<()> {
        let Self { store, holder, roles, target } = self;
        store.take_turn::<DB>(connection).await?;
        let current =
            store.statement::<DB>("SELECT role").holder(holder).target(target).unexpired();
        // Without a lock MySQL would read the caller's snapshot, from before the wait.
        let current = current.end(if DB::DIALECT == Dialect::MySql { " FOR UPDATE" } else { "" });
        let mut held = RoleSet::<R>::empty();
        for row in DB::rows(connection, &current).await? {
            held = held | key::role(text::<DB>(&row, 0)?).into_iter().collect();
        }

        let dropped: Vec<_> =
            held.iter().filter(|&role| !roles.contains(role)).flat_map(key::names).collect();
        if !dropped.is_empty() {
            DB::execute(
                connection,
                &store.deleting::<DB>(holder, target).roles(dropped.into_iter()).sql,
            )
            .await?;
        }
        let added = roles.iter().filter(|&role| !held.contains(role));
        let added: Vec<_> =
            added.map(|role| NewGrant { holder, target, role: role.name() }).collect();
        if !added.is_empty() {
            DB::execute(connection, &upsert(DB::DIALECT, &store.table, &added, None)?).await?;
        }
        Ok(())
    }
}

pub(super) fn keys(holder: impl StoredTarget, target: impl StoredTarget) -> Result<(Key, Key)> {
    Ok((Key::of_holder(holder)?, Key::of_target(target)?))
}

fn change<'c, A>(db: A, statements: Result<Vec<Sql>>) -> impl Future<Output = Result<()>> + Send
where
    A: Db<'c>,
{
    let affected = run(db, statements);
    async { affected.await.map(drop) }
}
