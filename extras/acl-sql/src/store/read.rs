//! Loading a holder's grants. Expired ones are never read.

use std::collections::BTreeSet;
use std::time::SystemTime;

use acl_core::{Role, RoleSet, Roles, Target};

use super::change::query;
use super::key::{self, Key};
use super::{Db, Result, RoleStore, StoreError, StoredTarget, text};
use crate::render::Sql;
use crate::with_sqlx::Driver;

impl RoleStore {
    /// The holder's roles, in one query.
    ///
    /// A stored role that `R` lacks is an error, since it may be a ban that was renamed.
    pub fn load<'c, R: Role>(
        &self,
        db: impl Db<'c>,
        holder: impl StoredTarget,
    ) -> impl Future<Output = Result<Roles<R>>> + Send {
        self.load_many(db, [holder])
    }

    /// The roles of several holders together, such as a user and their teams, in one query.
    ///
    /// Holders of different types go in as [`Target`]s. There must be at least one.
    pub fn load_many<'c, R: Role, A>(
        &self,
        db: A,
        holders: impl IntoIterator<Item: StoredTarget>,
    ) -> impl Future<Output = Result<Roles<R>>> + Send
    where
        A: Db<'c>,
    {
        query(self, db, self.loading::<A::Database>(holders), |rows| {
            let (roles, unknown) = roles::<A::Database, R>(rows)?;
            unknown
                .into_iter()
                .next()
                .map_or(Ok(roles), |name| Err(StoreError::UnknownRole { name }))
        })
    }

    /// As [`load_many`](Self::load_many), but it gives the names that `R` lacks instead of failing.
    ///
    /// This is for a rolling deploy that adds a role. Refuse the user if one of them could be a ban.
    pub fn load_many_lenient<'c, R: Role, A>(
        &self,
        db: A,
        holders: impl IntoIterator<Item: StoredTarget>,
    ) -> impl Future<Output = Result<(Roles<R>, Vec<String>)>> + Send
    where
        A: Db<'c>,
    {
        query(self, db, self.loading::<A::Database>(holders), roles::<A::Database, R>)
    }

    /// As [`load`](Self::load), but it gives the names that `R` lacks instead of failing.
    pub fn load_lenient<'c, R: Role>(
        &self,
        db: impl Db<'c>,
        holder: impl StoredTarget,
    ) -> impl Future<Output = Result<(Roles<R>, Vec<String>)>> + Send {
        self.load_many_lenient(db, [holder])
    }

    /// Whether the holder has `role` on exactly this target, directly or by implication.
    pub fn has<'c, R: Role>(
        &self,
        db: impl Db<'c>,
        holder: impl StoredTarget,
        role: R,
        target: impl StoredTarget,
    ) -> impl Future<Output = Result<bool>> + Send {
        let granted = self.granted_on::<R, _>(db, holder, target);
        async move { Ok(granted.await?.iter().any(|held| held.implies(role))) }
    }

    /// The roles granted to the holder on exactly this target, without those they imply.
    pub fn granted_on<'c, R: Role, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
        target: impl StoredTarget,
    ) -> impl Future<Output = Result<RoleSet<R>>> + Send
    where
        A: Db<'c>,
    {
        let select = self.statement::<A::Database>("SELECT role");
        let select = key::pair(holder, target)
            .map(|(holder, target)| select.holder(&holder).target(&target).unexpired().sql);
        query(self, db, select, |rows| {
            rows.iter().map(|row| key::known_role::<R>(text::<A::Database>(row, 0)?)).collect()
        })
    }

    /// The holder's grants with their times, the oldest first.
    pub fn grants<'c, R: Role, A>(
        &self,
        db: A,
        holder: impl StoredTarget,
    ) -> impl Future<Output = Result<Vec<StoredGrant<R>>>> + Send
    where
        A: Db<'c>,
    {
        let select = self.statement::<A::Database>(
            "SELECT role, target_kind, target_id, granted_at, expires_at",
        );
        let order = " ORDER BY granted_at, target_kind, target_id, role";
        let select =
            Key::of_holder(holder).map(|holder| select.holder(&holder).unexpired().end(order));
        query(self, db, select, |rows| rows.iter().map(StoredGrant::read::<A::Database>).collect())
    }

    fn loading<DB: Driver>(&self, holders: impl IntoIterator<Item: StoredTarget>) -> Result<Sql> {
        let mut holders = holders.into_iter().map(Key::of_holder).collect::<Result<Vec<_>>>()?;
        if holders.is_empty() {
            return Err(StoreError::NoHolder);
        }
        holders.sort_unstable();
        Ok(self
            .statement::<DB>("SELECT role, target_kind, target_id")
            .holders(&holders)
            .unexpired()
            .sql)
    }
}

/// The roles, and the unknown names in order.
fn roles<DB: Driver, R: Role>(rows: &[DB::Row]) -> Result<(Roles<R>, Vec<String>)> {
    let (mut roles, mut unknown) = (Roles::empty(), BTreeSet::new());
    for row in rows {
        let (name, place) =
            (text::<DB>(row, 0)?, key::place(text::<DB>(row, 1)?, text::<DB>(row, 2)?)?);
        match key::role(name) {
            Some(role) => roles.grant_at(role, place),
            None => unknown.insert(name),
        };
    }
    Ok((roles, unknown.into_iter().map(String::from).collect()))
}

/// One grant, with when it was made and when it ends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StoredGrant<R> {
    role: R,
    target: Target,
    granted_at: SystemTime,
    expires_at: Option<SystemTime>,
}

impl<R: Role> StoredGrant<R> {
    fn read<DB: Driver>(row: &DB::Row) -> Result<Self> {
        Ok(Self {
            role: key::known_role(text::<DB>(row, 0)?)?,
            target: key::place(text::<DB>(row, 1)?, text::<DB>(row, 2)?)?.to_target(),
            granted_at: key::time(DB::integer(row, 3)?.unwrap_or_default()),
            expires_at: DB::integer(row, 4)?.map(key::time),
        })
    }

    /// The role.
    pub fn role(&self) -> R {
        self.role
    }

    /// Where it is held.
    pub fn target(&self) -> &Target {
        &self.target
    }

    /// When it was made, to the microsecond.
    pub fn granted_at(&self) -> SystemTime {
        self.granted_at
    }

    /// When it ends, if it does.
    pub fn expires_at(&self) -> Option<SystemTime> {
        self.expires_at
    }
}
