//! Tests that count allocations, for which `allocation_counter` replaces the global allocator.

mod clone_locations;
mod long_calls;
mod memory;
