//! The C++ API. `cbindings/norsim.hpp` wraps the bridge in a class, and documents it.

mod bridge;
mod methods;
mod pinouts;
