//! Pin-accurate NOR flash chips for RTL simulation.
