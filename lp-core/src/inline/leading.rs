//! Finding a member by its whole key, or by the leading parts of it.

use std::fmt::{Debug, Write};
use std::hash::Hash;

use super::digest::Digest;
use super::keys::{KeyTable, no_such_key};
use super::lookup::Lookup;

/// A way to look for a member.
pub trait Way<Q: ?Sized, K, S> {
    /// The place of the one member that fits, if just one does.
    fn find(table: &KeyTable<K>, query: &Q) -> Option<usize>;
    /// The same, while a model is built.
    #[inline]
    fn find_in_loop(table: &KeyTable<K>, query: &Q) -> Option<usize> {
        Self::find(table, query)
    }
    /// Why there is none.
    fn complaint(table: &KeyTable<K>, query: &Q) -> Box<str>;
}

/// By the whole key.
pub struct Whole;

/// By this many parts of it.
pub struct Leading<const PARTS: usize>;

impl<Q: Lookup<K, S> + ?Sized, K, S> Way<Q, K, S> for Whole {
    #[inline]
    fn find(table: &KeyTable<K>, query: &Q) -> Option<usize> {
        table.position(query)
    }

    #[inline]
    fn find_in_loop(table: &KeyTable<K>, query: &Q) -> Option<usize> {
        table.position_in_loop(query)
    }

    fn complaint(table: &KeyTable<K>, query: &Q) -> Box<str> {
        no_such_key(table.name, query)
    }
}

/// The leading parts of a key, to compare with a query.
pub trait Prefix<Q: ?Sized, K, S> {
    /// Tells its grouping from others.
    const OUTLINE: &'static str;
    /// Feeds the digest with those parts.
    fn digest_key(key: &K, digest: &mut Digest);
    /// Whether they are what the query stands for.
    fn matches(query: &Q, key: &K) -> bool;
}

fn fitting<P: Prefix<Q, K, S>, Q: Hash + ?Sized, K, S>(
    table: &KeyTable<K>,
    query: &Q,
) -> Vec<usize> {
    let mut digest = Digest::EMPTY;
    query.hash(&mut digest);
    table.select(P::OUTLINE, &digest, P::digest_key, |key| P::matches(query, key))
}

impl<const PARTS: usize, Q: Hash + Debug + ?Sized, K: Debug, S> Way<Q, K, S> for Leading<PARTS>
where
    Self: Prefix<Q, K, S>,
{
    fn find(table: &KeyTable<K>, query: &Q) -> Option<usize> {
        match fitting::<Self, Q, K, S>(table, query)[..] {
            [only] => Some(only),
            _ => None,
        }
    }

    fn complaint(table: &KeyTable<K>, query: &Q) -> Box<str> {
        let places = fitting::<Self, Q, K, S>(table, query);
        let keys: Vec<_> = places.iter().map(|&place| &table.keys[place] as &dyn Debug).collect();
        no_single_key(table.name, &query, &keys)
    }
}

#[cold]
fn no_single_key(name: &str, query: &dyn Debug, keys: &[&dyn Debug]) -> Box<str> {
    const MOST_NAMED: usize = 5;
    if keys.is_empty() {
        return format!("`{name}` has no key that begins with {query:?}").into();
    }
    let mut text = format!("`{name}` has {} keys that begin with {query:?}: ", keys.len());
    for (at, key) in keys.iter().take(MOST_NAMED).enumerate() {
        let comma = if at == 0 { "" } else { ", " };
        write!(text, "{comma}{key:?}").expect("a string takes any text");
    }
    let more = if keys.len() > MOST_NAMED { " and more" } else { "" };
    format!("{text}{more}; give the whole key").into()
}

/// The parts in brackets are given. `$parts` is a pattern that takes them out of the query.
macro_rules! prefixes {
    ($count:literal $bounds:tt $query:ty, $parts:pat, $given:tt $([$($rest:tt)*])*) => {
        $(prefixes!(@one $count $bounds $query, $parts, $given $($rest)*);)*
    };
    (@one $count:literal [$($bounds:tt)*] $query:ty, $parts:pat, [$($index:tt $part:ident $key:ident $shape:ident)*] $($rest:ident $rest_shape:ident)*) => {
        impl<$($bounds)*, $($key: Hash, $shape,)* $($rest, $rest_shape),*>
            Prefix<$query, ($($key,)* $($rest,)*), ($($shape,)* $($rest_shape,)*)> for Leading<$count>
        {
            const OUTLINE: &'static str = stringify!($count);

            fn digest_key(key: &($($key,)* $($rest,)*), digest: &mut Digest) {
                $(key.$index.hash(digest);)*
            }

            fn matches($parts: &$query, key: &($($key,)* $($rest,)*)) -> bool {
                $(Lookup::<$key, $shape>::matches($part, &key.$index))&&*
            }
        }
    };
}

prefixes!(1 [Q0: Lookup<K0, S0> + ?Sized] Q0, a, [0 a K0 S0] [K1 S1] [K1 S1 K2 S2] [K1 S1 K2 S2 K3 S3]);

macro_rules! longer_prefixes {
    ($($pair:ty, $triple:ty;)*) => {$(
        prefixes!(2 [Q0: Lookup<K0, S0>, Q1: Lookup<K1, S1>] $pair, (a, b),
            [0 a K0 S0 1 b K1 S1] [K2 S2] [K2 S2 K3 S3]);
        prefixes!(3 [Q0: Lookup<K0, S0>, Q1: Lookup<K1, S1>, Q2: Lookup<K2, S2>] $triple, (a, b, c),
            [0 a K0 S0 1 b K1 S1 2 c K2 S2] [K3 S3]);
    )*};
}

longer_prefixes! {
    (Q0, Q1), (Q0, Q1, Q2);
    &(Q0, Q1), &(Q0, Q1, Q2);
    &&(Q0, Q1), &&(Q0, Q1, Q2);
}
