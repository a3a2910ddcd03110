//! The engine's fields, and the ways to move it.

use super::caches::{Frame, Local, Setup, Shared};
use super::cells::OnceCell;
use super::dependencies::{Dependencies, Dependency};
use super::pointers::{Counted, Owned};
use crate::steps;
use core::mem::{ManuallyDrop, take};
use core::ops::Range;
use scanner_driver::table::Table;
use scanner_driver::walk::failures::Failures;
use scanner_driver::walk::input::{Ending, Input};
use scanner_driver::{Change, DeepStates, Fault, Phase, Position};

/// How far a new lexer or a clone walks before it first takes the slow path.
#[cfg(feature = "alloc")]
const FIRST_WALK: usize = crate::block::WARM_UP;
#[cfg(not(feature = "alloc"))]
const FIRST_WALK: usize = usize::MAX;

/// A position, what is known of the input around the bytes in hand, and the caches.
#[repr(C)]
pub struct Engine {
    /// Set a fault in it only through [`fail`](Self::fail) or [`restore`](Self::restore), which
    /// send the next match down the slow path.
    pub(crate) position: Position,
    // Both pointers are null in most scans. `drop` frees them.
    pub(super) local: ManuallyDrop<OnceCell<Owned<Local>>>,
    pub(super) shared: ManuallyDrop<Option<Counted<Shared>>>,
    pub(super) walk_limit: WalkLimit,
    ending: Ending,
    /// Whether the item under way cannot be decided without more input.
    pub(crate) needs_input: bool,
    /// Whether a callback has proved endless.
    pub(crate) has_stalled: bool,
    /// The number of the last dialect, for a `morph` back from an enum that has none.
    pub(crate) dialect_before_morph: u8,
}

/// Before this offset, the next match needs only a quick walk.
///
/// Only the low 32 bits are compared. Where they wrap, the slow path comes late, which delays a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct WalkLimit(u32);

impl WalkLimit {
    /// Something must be seen to before any walk.
    pub const INTERRUPTED: Self = Self(0);
    /// Whatever is not in the queue takes the slow path.
    pub const QUEUE_ONLY: Self = Self(1);
    pub const FURTHEST: Self = Self(u32::MAX);

    #[inline(always)]
    pub fn after(at: usize, length: usize) -> Self {
        Self((at as u32).saturating_add(u32::try_from(length).unwrap_or(u32::MAX)))
    }

    #[inline(always)]
    pub fn is_reached(self, at: usize) -> bool {
        at as u32 >= self.0
    }
}

impl Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn new() -> Self {
        Self {
            position: Position::default(),
            local: ManuallyDrop::new(OnceCell::new()),
            shared: ManuallyDrop::new(None),
            walk_limit: WalkLimit::after(0, FIRST_WALK),
            ending: Ending::Final,
            needs_input: false,
            has_stalled: false,
            dialect_before_morph: 0,
        }
    }

    #[inline(always)]
    pub(crate) fn ending(&self) -> Ending {
        match self.ending {
            // Without these features no input is partial, and saying so leaves out the code for it.
            ending if cfg!(any(feature = "alloc", feature = "logos")) => ending,
            Ending::Piece => Ending::Piece,
            _ => Ending::Final,
        }
    }

    pub(crate) fn set_ending(&mut self, ending: Ending) {
        self.ending = ending;
    }

    #[inline]
    pub(crate) fn frame(&self) -> Frame {
        self.shared.as_ref().map_or_else(Frame::default, |shared| shared.frame)
    }

    /// Says where the bytes in hand lie, and forgets the lines that were counted.
    pub(crate) fn set_frame(&mut self, frame: Frame) {
        if let Some(local) = self.local.get_mut() {
            local.lines.take();
        }
        let shared = self.shared_mut();
        (shared.frame, shared.known_location) = (frame, None);
    }

    /// How much input came before the bytes in hand. Without `alloc` there never is any.
    #[inline(always)]
    pub(crate) fn offset(&self) -> u64 {
        match &*self.shared {
            Some(shared) if cfg!(feature = "alloc") => shared.frame.offset,
            _ => 0,
        }
    }

    /// From a range among the bytes in hand to one in the whole input.
    #[inline(always)]
    pub(crate) fn in_whole(&self, Range { start, end }: Range<usize>) -> Range<u64> {
        self.offset() + start as u64..self.offset() + end as u64
    }

    #[inline(always)]
    pub(crate) fn input<'a>(&self, bytes: &'a [u8]) -> Input<'a> {
        Input { bytes, is_first: self.offset() == 0, ending: self.ending() }
    }

    /// Whether there is a frame or anyone to tell of dependencies. One test rules out both.
    #[inline(always)]
    pub(crate) fn may_be_observed(&self) -> bool {
        cfg!(feature = "alloc") && self.shared.is_some()
    }

    #[inline(always)]
    pub(crate) fn dependencies(&self) -> Option<&Dependencies> {
        self.shared.as_ref()?.dependencies.as_deref()
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn set_dependencies(&mut self, dependencies: Counted<Dependencies>) {
        self.shared_mut().dependencies = Some(dependencies);
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn record(&self, dependency: Dependency) {
        if let Some(dependencies) = self.dependencies() {
            dependencies.record(dependency);
        }
    }

    #[inline]
    pub(crate) fn failures(&self) -> Failures {
        self.shared.as_ref().map(|shared| shared.failures.clone()).unwrap_or_default()
    }

    /// Moves the last match's end back.
    #[inline]
    pub(crate) fn shorten(&mut self, end: usize) {
        self.leave_end_for(end);
        // A callback may have taken all the rest with `next`.
        if end < self.position.end {
            self.position.phase = Phase::Scanning;
        }
        self.position.end = end;
    }

    /// Empties the token that starts at `start`, so that its text, or the end of the input, comes again.
    #[inline]
    pub(crate) fn rescan_from(&mut self, start: usize) {
        if self.position.phase == Phase::Done {
            self.position.phase = Phase::Closing;
        }
        self.position.start = start;
        self.shorten(start);
    }

    /// Goes to any position in the same text.
    #[inline]
    pub(crate) fn restore(&mut self, position: Position) {
        self.leave_end_for(position.end);
        self.walk_limit.0 = self.walk_limit.0.min(WalkLimit::after(position.end, FIRST_WALK).0);
        // Failed searches may be known at the new place.
        if position.fault.is_some() || position.has_ended() || self.shared.is_some() {
            self.interrupt();
        }
        self.position = position;
    }

    #[inline(always)]
    fn leave_end_for(&self, end: usize) {
        self.record(Dependency::Text(self.position.end));
        steps::add(self.position.end.saturating_sub(end));
    }

    /// Makes `change`, or has a fault say why not.
    #[inline(always)]
    pub(crate) fn change_state(&mut self, table: &Table, change: Change) {
        if let Err(fault) = self.position.change_state(table, change) {
            self.fail(fault);
        }
    }

    /// Keeps the first of several faults, which is the cause of the others.
    #[cold]
    pub(crate) fn fail(&mut self, fault: Fault) {
        self.position.fault.get_or_insert(fault);
        self.interrupt();
    }

    /// Asks for more input, and tells whether there may be any.
    #[inline]
    pub(crate) fn request_input(&mut self) -> bool {
        if self.ending().is_partial() {
            self.needs_input = true;
            self.interrupt();
        }
        self.ending().is_partial()
    }

    /// Goes on with another table, in its initial state.
    #[inline(always)]
    pub(crate) fn for_other_table(self) -> Self {
        /// Takes fields and not the engine, so that the engine is moved a field at a time. Wide reads
        /// of fields that have just been written would stall store forwarding.
        #[cold]
        fn leave_table(_local: Option<&mut Local>, _offset: u64, _: DeepStates) {
            #[cfg(feature = "alloc")]
            if let Some(local) = _local {
                local.blocks.leave_table(_offset);
            }
        }
        let mut old = ManuallyDrop::new(self);
        let (has_heap_parts, mut walk_limit) = (old.has_heap_parts(), old.first_limit());
        let mut local = ManuallyDrop::new(take(&mut *old.local));
        if has_heap_parts {
            let (offset, deep_states) =
                (old.offset() + old.position.end as u64, old.position.take_deep_states());
            leave_table(local.get_mut().map(|local| &mut **local), offset, deep_states);
            // The other table may have failed searches here.
            if old.shared.is_some() {
                walk_limit = WalkLimit::INTERRUPTED;
            }
        }
        let mut position = old.position.with_deep_states(DeepStates::default());
        position.clear_states();
        Self { position, local, shared: ManuallyDrop::new(old.shared.take()), walk_limit, ..*old }
    }

    /// Follows a buffer as it drops its first `count` bytes, which makes `frame` that of the rest.
    #[cfg(feature = "alloc")]
    pub(crate) fn follow_text(&mut self, count: usize, frame: Frame) {
        let local = self.local_mut();
        local.blocks.follow_text();
        local.progress.take_if(|progress| progress.start < count);
        local.progress.iter_mut().for_each(|progress| progress.start -= count);
        self.set_frame(frame);
        let shared = self.shared_mut();
        shared.failures = Default::default();
        shared.searches.forget_before(frame.offset);
        self.position.set_span(self.position.start - count..self.position.end - count);
    }

    /// Forgets all that only saves time.
    pub(crate) fn drop_caches(&mut self) {
        let setup = self.setup();
        self.local.take();
        self.set_setup(setup);
        if let Some(shared) = self.shared.take() {
            let (frame, dependencies) = (shared.frame, shared.dependencies.clone());
            *self.shared = Some(Counted::new(Shared { frame, dependencies, ..Shared::default() }));
        }
    }

    pub(crate) fn set_setup(&mut self, setup: Setup) {
        if setup != Setup::DEFAULT {
            self.local_mut().setup = setup;
        }
        if setup.walk.is_some() {
            self.interrupt();
        }
    }

    #[inline(always)]
    pub(super) fn setup(&self) -> Setup {
        let local = self.local.get().filter(|_| cfg!(feature = "alloc"));
        local.map_or(Setup::DEFAULT, |local| local.setup)
    }

    /// Has the next match come neither from a quick walk nor from the queue, but by the slow path.
    #[inline(always)]
    pub(crate) fn interrupt(&mut self) {
        self.walk_limit = WalkLimit::INTERRUPTED;
        #[cfg(feature = "alloc")]
        if let Some(local) = self.local.get_mut() {
            local.blocks.queue.close();
        }
    }

    pub(super) fn local_mut(&mut self) -> &mut Local {
        self.local.get_or_init(Owned::default);
        self.local.get_mut().expect("just made")
    }

    #[inline(never)]
    pub(super) fn shared_mut(&mut self) -> &mut Shared {
        let lines = self.local.get_mut().and_then(|local| local.lines.get_mut());
        // The copy for clones is dropped, since the original is about to change.
        let last = lines.map(|lines| {
            *lines.for_clones.get_mut() = None;
            *lines.last.get_mut()
        });
        let shared = Counted::make_mut(self.shared.get_or_insert_default());
        shared.known_location = last.or(shared.known_location);
        shared
    }

    /// A clone or a `morph` is usually wanted for a few tokens, so it starts like a new lexer.
    #[inline(always)]
    fn first_limit(&self) -> WalkLimit {
        match self.walk_limit {
            WalkLimit::INTERRUPTED => WalkLimit::INTERRUPTED,
            _ if cfg!(not(feature = "alloc")) => WalkLimit::FURTHEST,
            // A limit that wraps only brings on the slow path.
            _ => WalkLimit((self.position.end as u32).wrapping_add(FIRST_WALK as u32)),
        }
    }

    /// Whether any of the three pointers is set. With `|` the three tests take one branch.
    #[inline(always)]
    fn has_heap_parts(&self) -> bool {
        self.local.get().is_some() | self.shared.is_some() | self.position.is_deep()
    }

    #[cold]
    fn heap_parts_for_clone(&self) -> (DeepStates, Option<Counted<Shared>>) {
        let lines = self.local.get().and_then(|local| local.lines.get());
        let shared = lines.and_then(|lines| lines.for_clones.borrow_mut().clone());
        (self.position.deep_states().clone(), shared.or_else(|| (*self.shared).clone()))
    }
}

impl Clone for Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn clone(&self) -> Self {
        // One branch and one call, so that the usual case saves no registers.
        let (deep_states, shared) =
            if self.has_heap_parts() { self.heap_parts_for_clone() } else { Default::default() };
        let position = self.position.with_deep_states(deep_states);
        let (local, shared) = (ManuallyDrop::new(OnceCell::new()), ManuallyDrop::new(shared));
        Self { position, local, shared, walk_limit: self.first_limit(), ..*self }
    }
}

/// Keeps all freeing out of line, so that dropping a lexer is usually one branch.
#[cfg(feature = "alloc")]
impl Drop for Engine {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn drop(&mut self) {
        /// Takes no pointer to the engine, so that a clone which is only kept can stay in registers.
        #[cold]
        #[inline(never)]
        fn free(_: Option<Owned<Local>>, _: Option<Counted<Shared>>, _: DeepStates) {}
        if self.has_heap_parts() {
            free(self.local.take(), self.shared.take(), self.position.take_deep_states());
        }
        // Tells the compiler that the position's own drop has nothing to do.
        core::mem::forget(self.position.take_deep_states());
    }
}
