//! The `with_…` methods of the options in every crate.

/// `with_depth(depth: usize) => Some(depth)` sets the field `depth`. Without `=>` it takes the argument.
#[doc(hidden)]
#[macro_export]
macro_rules! setters {
    ($options:ty { $($method:ident($field:ident: $kind:ty) $(=> $value:expr)?;)* }) => {
        impl $options {$(
            #[doc = concat!("Sets [`", stringify!($field), "`](Self::", stringify!($field), ").")]
            #[must_use]
            pub fn $method(mut self, $field: $kind) -> Self {
                $(let $field = $value;)?
                self.$field = $field;
                self
            }
        )*}
    };
}
