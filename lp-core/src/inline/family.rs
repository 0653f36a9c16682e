//! The field of a solution, or of a problem's handles, that stands for a family.

use std::fmt::{self, Debug, Display};
use std::iter::Zip;
use std::ops::Index;
use std::slice;
use std::sync::{Arc, OnceLock};

use super::keys::{SharedKeys, no_such_key};
use super::lookup::{Lookup, Shaped};
use super::notes::Notes;
use crate::number::Rational;
use crate::results::{Solution, Table};

/// A family maps keys of type `K` to values of type `V`.
///
/// | Parameter | What to write |
/// | --- | --- |
/// | `K` | An integer type, `char`, `bool`, a string type, a type of yours that is a [`FamilyKey`](super::FamilyKey), or a tuple of them. `Shaped` stands for these. |
/// | `V` | In a solution, [`Rational`] for variables and `let`s, and [`ConstraintValue`](crate::ConstraintValue) for constraints. Among handles, [`Variable`](crate::Variable), [`Expression`](crate::Expression) or [`Constraint`](crate::Constraint). |
/// | `S` | Nothing. It follows from `K`. |
///
/// Where a method asks for a `Lookup`, pass a key or a reference to one. Any kind of string finds
/// any other, also within a tuple: `("Ada", 3)` finds a key of type `(String, usize)`.
#[derive(Clone)]
pub struct Family<K, V = Rational, S = <K as Shaped>::Shape> {
    pub(super) keys: SharedKeys<K, S>,
    pub(super) values: Values<V>,
}

/// A solution's families are filled when first read, so one that nobody reads costs nothing.
#[derive(Clone)]
pub enum Values<V> {
    /// Already there.
    Ready(Vec<V>),
    /// A stretch of those that the solution holds.
    Shared(Solution, fn(&Solution) -> &[V]),
    /// Still to be worked out, each from its index.
    Lazy(OnceLock<Vec<V>>, Solution, Option<Arc<Notes>>, fn(&Solution, Option<&Notes>, usize) -> V),
}

impl<K, V, S> Family<K, V, S> {
    fn parts(&self) -> (&str, &[K], &[V]) {
        let (list, members) = (&self.keys.list, self.keys.members());
        let values = match &self.values {
            Values::Ready(values) => values,
            Values::Shared(solution, all) => &all(solution)[members],
            Values::Lazy(values, solution, notes, read) => values.get_or_init(|| {
                members.map(|index| read(solution, notes.as_deref(), index)).collect()
            }),
        };
        (list.name, &list.keys, values)
    }

    fn position<Q: Lookup<K, S> + ?Sized>(&self, key: &Q) -> Option<usize> {
        self.keys.position(key)
    }
}

/// Gives the interface of a family to a type with `parts` and `position`.
macro_rules! family_interface {
    ($family:ident) => {
        impl<K, V, S> $family<K, V, S> {
            /// The value for a key, if the family has that key.
            ///
            /// Pass `&key`. Where the key has a string, any kind of string will do.
            pub fn get<Q: Lookup<K, S> + ?Sized>(&self, key: &Q) -> Option<&V> {
                self.parts().2.get(self.position(key)?)
            }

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

        /// Takes a key or a reference to one, with any kind of string for a string. Panics, as a map
        /// does, if the family lacks the key.
        impl<K, V, S, Q: Lookup<K, S>> Index<Q> for $family<K, V, S> {
            type Output = V;

            #[track_caller]
            fn index(&self, key: Q) -> &V {
                match self.get(&key) {
                    Some(value) => value,
                    None => panic!("{}", no_such_key(self.parts().0, &key)),
                }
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

    // The compiler's work budget keeps these families small.
    fn position<Q: Lookup<K, S> + ?Sized>(&self, query: &Q) -> Option<usize> {
        self.__parts.1.iter().position(|key| query.matches(key))
    }
}
