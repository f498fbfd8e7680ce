//! Traits that a type must keep. These are checked when the tests are compiled.

/// Compiles only if each of the types has all of the traits.
macro_rules! implement {
    (@one $type:ty, [$($traits:tt)+]) => {
        const _: () = {
            const fn has<T: $($traits)+>() {}
            has::<$type>();
        };
    };
    ($($type:ty),+ => $traits:tt) => {
        $(implement!(@one $type, $traits);)+
    };
}

pub(crate) use implement;
