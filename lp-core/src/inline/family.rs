//! The field of a solution, or of a problem's handles, that stands for a family.

use std::fmt::{self, Debug, Display};
use std::iter::Zip;
use std::marker::PhantomData;
use std::ops::{Deref, Index, Range};
use std::slice;
use std::sync::{Arc, OnceLock};

use super::finds::Finds;
use super::keys::{KeyTable, no_such_key};
use super::leading::Way;
use super::lookup::{Any, Lookup};
use super::naming::{Auto, Parts, Settles, ShapedBut};
use super::notes::Notes;
use crate::number::Rational;
use crate::results::{Solution, Table};

/// A family maps keys of type `K` to values of type `V`.
///
/// | Parameter | What to write |
/// | --- | --- |
/// | `K` | The type of the items without their references, from any crate, or a tuple of such types. |
/// | `V` | In a solution, [`Rational`] for variables and `let`s, and [`ConstraintValue`](crate::ConstraintValue) for constraints. Among handles, [`Variable`](crate::Variable), [`Expression`](crate::Expression) or [`Constraint`](crate::Constraint). |
/// | `S` | Nothing. |
///
/// Where a method asks for `Finds`, pass a key or a reference to one. Any kind of string finds any
/// other, also within a tuple: `("Ada", 3)` finds a key of type `(String, usize)`. The leading parts
/// of a tuple serve too, if only one key begins with them. `get` and indexing work for every `K`:
/// where their bounds do not hold, `Deref` leads to their like.
#[derive(Clone)]
pub struct Family<K, V = Rational, S = Auto>(But1<K, V>, PhantomData<S>);

/// A step of autoderef, which matches keys in its own way or leads on to the next.
#[derive(Clone)]
pub struct Step<Next, const NUMBER: usize>(Next);

/// A family whose keys are tuples, matched part by part.
pub type ByParts<K, V> = Step<Members<K, V>, 0>;

/// The members, or a step that leads to them.
trait Around<K, V> {
    fn around(members: Members<K, V>) -> Self;
}

impl<K, V> Around<K, V> for Members<K, V> {
    #[inline]
    fn around(members: Self) -> Self {
        members
    }
}

impl<K, V, Next: Around<K, V>, const NUMBER: usize> Around<K, V> for Step<Next, NUMBER> {
    #[inline]
    fn around(members: Members<K, V>) -> Self {
        Self(Next::around(members))
    }
}

/// A family whose keys are of any type.
#[derive(Clone)]
pub struct Members<K, V> {
    table: Arc<KeyTable<K>>,
    values: Values<V>,
}

/// A solution's families are filled when first read, so one that nobody reads costs nothing.
#[derive(Clone)]
pub enum Values<V> {
    /// Already there.
    Ready(Vec<V>),
    /// Those of rows that lie apart. For each row from the given one on, it has a member's place.
    Scattered(Vec<V>, usize, Vec<usize>),
    /// A stretch of those that the solution holds.
    Shared(Solution, fn(&Solution) -> &[V]),
    /// Still to be worked out, each from its index.
    Lazy(OnceLock<Vec<V>>, Solution, Option<Arc<Notes>>, fn(&Solution, Option<&Notes>, usize) -> V),
}

impl<V> Values<V> {
    /// It knows no keys, so that a program has one copy of it for all its families.
    fn of(&self, members: Range<usize>) -> &[V] {
        match self {
            Self::Ready(values) | Self::Scattered(values, ..) => values,
            Self::Shared(solution, all) => &all(solution)[members],
            Self::Lazy(values, solution, notes, read) => values.get_or_init(|| {
                let mut values = Vec::with_capacity(members.len());
                for index in members {
                    values.push(read(solution, notes.as_deref(), index));
                }
                values
            }),
        }
    }
}

impl<K, V, S> Family<K, V, S> {
    #[inline]
    pub(super) fn new(table: &Arc<KeyTable<K>>, values: Values<V>) -> Self {
        let members = Members { table: Arc::clone(table), values };
        Self(Around::around(members), PhantomData)
    }

    fn members(&self) -> &Members<K, V> {
        self
    }

    pub(super) fn table(&self) -> &Arc<KeyTable<K>> {
        &self.members().table
    }

    /// The place that the member with this column or row would have.
    pub(super) fn place_of(&self, index: usize) -> Option<usize> {
        match &self.members().values {
            Values::Scattered(_, first, places) => places.get(index.checked_sub(*first)?).copied(),
            _ => index.checked_sub(self.table().members().start),
        }
    }

    fn parts(&self) -> (&str, &[K], &[V]) {
        let Members { table, values } = self.members();
        (table.name, &table.keys, values.of(table.members()))
    }
}

#[doc(hidden)]
impl<K, V, S> Deref for Family<K, V, S> {
    type Target = But1<K, V>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<Next, const NUMBER: usize> Deref for Step<Next, NUMBER> {
    type Target = Next;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// Gives `get` and indexing to a type that dereferences to [`Members`].
macro_rules! lookups {
    ($([$($generics:tt)*] $family:ty, $shape:ty;)*) => {$(
        impl<$($generics)*> $family {
            /// The value for a key, if the family has that key.
            ///
            /// Pass `&key`. Where the key has a string, any kind of string will do.
            pub fn get<Q: Finds<K, $shape> + ?Sized>(&self, key: &Q) -> Option<&V> {
                let members: &Members<K, V> = self;
                members.values.of(members.table.members()).get(Q::Way::find(&members.table, key)?)
            }
        }

        /// Takes a key or a reference to one, with any kind of string for a string. Panics, as a map
        /// does, if the family lacks the key.
        impl<$($generics)*, Q: Finds<K, $shape>> Index<Q> for $family {
            type Output = V;

            #[track_caller]
            fn index(&self, key: Q) -> &V {
                let members: &Members<K, V> = self;
                match self.get(&key) {
                    Some(value) => value,
                    None => panic!("{}", Q::Way::complaint(&members.table, &key)),
                }
            }
        }
    )*};
}

lookups! {
    [K, V, S: Settles<K>] Family<K, V, S>, S::Shape;
    [K: Parts, V] ByParts<K, V>, K::Shape;
    [K, V] Members<K, V>, Any;
}

/// Declares each step with the places of [`ShapedBut`] that it tries, and the step that follows it.
macro_rules! steps {
    ($step:ident) => {};
    ($step:ident $places:literal $next:ident $($rest:tt)*) => {
        type $step<K, V> = Step<$next<K, V>, $places>;
        lookups! { [K: ShapedBut<$places>, V] $step<K, V>, K::Shape; }
        steps!($next $($rest)*);
    };
}

steps! {
    But1 1 But2 2 But4 4 But8 8
    But3 3 But5 5 But6 6 But9 9 But10 10 But12 12
    But7 7 But11 11 But13 13 But14 14
    ByParts
}

/// Gives the rest of a family's interface to a type with `parts`.
macro_rules! family_interface {
    ($family:ident) => {
        impl<K, V, S> $family<K, V, S> {
            /// Each key with its value, in the order of the declaration.
            pub fn iter(&self) -> Zip<slice::Iter<'_, K>, slice::Iter<'_, V>> {
                let (_, keys, values) = self.parts();
                keys.iter().zip(values)
            }

            /// The keys, in the order of the declaration.
            pub fn keys(&self) -> slice::Iter<'_, K> {
                self.parts().1.iter()
            }

            /// The values, in the order of the declaration.
            pub fn values(&self) -> slice::Iter<'_, V> {
                self.parts().2.iter()
            }

            /// The number of keys.
            pub fn len(&self) -> usize {
                self.parts().2.len()
            }

            /// Whether there are no keys.
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }
        }

        impl<'a, K, V, S> IntoIterator for &'a $family<K, V, S> {
            type Item = (&'a K, &'a V);
            type IntoIter = Zip<slice::Iter<'a, K>, slice::Iter<'a, V>>;

            fn into_iter(self) -> Self::IntoIter {
                self.iter()
            }
        }

        /// Prints a line for each member, in decimals when given a precision as in `{:.2}`.
        impl<K: Debug, V: Display, S> Display for $family<K, V, S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let (name, mut table) = (self.parts().0, Table::headless());
                for (key, value) in self {
                    table.push([format!("{name}[{key:?}]"), Table::number(value, f.precision())]);
                }
                table.fmt(f)
            }
        }

        impl<K: Debug, V: Debug, S> Debug for $family<K, V, S> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_map().entries(self).finish()
            }
        }
    };
}

family_interface!(Family);
family_interface!(ConstFamily);

/// A family that the compiler solved. The fields are public so that it can be a literal.
#[derive(Clone)]
pub struct ConstFamily<K: 'static, V: 'static, S> {
    #[doc(hidden)]
    pub __parts: (&'static str, &'static [K], &'static [V]),
    #[doc(hidden)]
    pub __shape: S,
}

impl<K, V, S> ConstFamily<K, V, S> {
    fn parts(&self) -> (&str, &[K], &[V]) {
        self.__parts
    }

    /// The value for a key, if the family has that key.
    pub fn get<Q: Lookup<K, S> + ?Sized>(&self, key: &Q) -> Option<&V> {
        // The compiler's work budget keeps these families small.
        let (_, keys, values) = self.__parts;
        values.get(keys.iter().position(|own| key.matches(own))?)
    }
}

/// Takes a key or a reference to one. Panics, as a map does, if the family lacks the key.
impl<K, V, S, Q: Lookup<K, S>> Index<Q> for ConstFamily<K, V, S> {
    type Output = V;

    #[track_caller]
    fn index(&self, key: Q) -> &V {
        match self.get(&key) {
            Some(value) => value,
            None => panic!("{}", no_such_key(self.__parts.0, &key)),
        }
    }
}
