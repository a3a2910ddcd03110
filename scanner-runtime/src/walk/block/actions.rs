//! A third pass, for a caller that takes the queue whole: from its states to their actions.

use crate::table::{Table, Width};
use crate::vector::{Job, Permutes, Vector, WORDS};

pub struct LookUp<'a> {
    pub table: &'a Table,
    pub states: &'a [[u16; WORDS]],
    pub actions: &'a mut [[u16; WORDS]],
}

impl Job for LookUp<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, vector: impl Vector) {
        let Self { table, states, actions } = self;
        let all = table.parts().actions.as_chunks().0;
        let narrow = all.first_chunk().filter(|_| table.width() == Width::U8);
        for (states, actions) in states.iter().zip(actions) {
            match narrow {
                Some(narrow) => vector.look_up(narrow, states, actions),
                None => *actions = states.map(|state| table.short_action(state).0),
            }
        }
    }

    #[inline(always)]
    fn run_with_permutes<P: Permutes>(self, vector: P) {
        self.run(vector);
    }
}
