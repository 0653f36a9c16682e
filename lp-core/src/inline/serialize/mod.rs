//! Serialising numbers and solutions, with the `serde` feature.

#[cfg(feature = "serde")]
mod rational;
#[cfg(feature = "serde")]
mod solution;

/// Makes a generated solution serialisable, if the feature is on.
#[cfg(feature = "serde")]
#[doc(hidden)]
#[macro_export]
macro_rules! __serializable {
    ([$($generics:tt)*] [$($key:ident)*] $solution:ident $answer:ident) => {
        impl<$($generics)*> $crate::__private::serde::Serialize for $solution<$($generics)*>
        where
            $($key: ::core::fmt::Debug,)*
        {
            // Hygiene does not hide the user's constants, so the parameter has the macro's prefix.
            fn serialize<To: $crate::__private::serde::Serializer>(
                &self,
                __lp_serializer: To,
            ) -> ::core::result::Result<To::Ok, To::Error> {
                $crate::__private::serde::Serialize::serialize(&self.$answer, __lp_serializer)
            }
        }
    };
}

/// Makes a generated solution serialisable, if the feature is on.
#[cfg(not(feature = "serde"))]
#[doc(hidden)]
#[macro_export]
macro_rules! __serializable {
    ($($ignored:tt)*) => {};
}
