//! Without `alloc` there is nowhere to remember a failed search.

use crate::table::{DfaState, Table};

pub const STRIDE: usize = usize::MAX / 2;

#[derive(Clone, Default)]
pub struct Failures {}

#[derive(Default)]
pub struct Trail {}

impl Failures {
    pub fn are_near(&self, _: usize) -> bool {
        false
    }

    pub fn contain(&self, _: DfaState, _: usize) -> bool {
        false
    }

    pub fn add(&mut self, _: Trail, _: usize) {}

    pub fn change_table(&mut self, _: &Table, _: &Table) {}
}

impl Trail {
    pub fn end(&self) -> usize {
        usize::MAX
    }

    pub fn push(&mut self, _: DfaState, _: usize) {}
}
