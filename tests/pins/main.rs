//! The chips at their pins, against the tables of their datasheets.

mod x16;
