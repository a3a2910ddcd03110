//! The word that the quick path reads: the token walk's fuel, or the place in a block's queue.
//!
//! A pop is a fifth slower if that place is behind a pointer, and a lexer has no word to spare for
//! it. So it takes the room of what only the token walk needs at hand, which meanwhile is on the heap.

#![cfg_attr(not(feature = "forbid_unsafe"), allow(unsafe_code))]

use super::pace::Pace;
use super::{Engine, Event};
use crate::base::unlikely;
use crate::table::Table;
use core::num::NonZeroU32;

/// If it is even, a cursor into the queue of the engine's block. If not, a [`Fuel`] and above it an
/// optional [`CallbackStart`]. It is always read and written whole, which never stalls.
pub struct Gear(u64);

/// The low bits of where the fuel was given, made odd. Above them is the work that the token walk may
/// still do, plus `EMPTY`, so the top bit tells if there is any.
#[derive(Clone, Copy)]
pub struct Fuel(u32);

/// The work that the token walk did on its last fuel, and the bytes that it got over.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "alloc"), expect(dead_code, reason = "only blocks depend on it"))]
pub struct Mileage {
    pub work: usize,
    pub bytes: usize,
}

/// The low 31 bits of where the token of the running callback starts. A callback that calls `next`
/// moves the span on, but its errors are over the whole token.
#[derive(Clone, Copy)]
pub struct CallbackStart(pub NonZeroU32);

impl Fuel {
    const EMPTY: u16 = 0x7FFF;
    /// About 180 tokens of a programming language.
    const FULL: u16 = Self::EMPTY + 1536;
    /// No one token counts for more, which keeps the fuel above `STALLED`.
    const MOST_WORK: usize = 30_000;
    pub const ONE_TOKEN: Self = Self::new(Self::EMPTY + 1, 0);
    pub const STALLED: Self = Self::new(0, 0);
    /// None, but a direct scanner has only the end of a stream's buffer to look out for.
    pub const WATCHFUL: Self = Self::new(1, 0);

    #[inline(always)]
    pub const fn full_at(at: usize) -> Self {
        Self::new(Self::FULL, at)
    }

    #[inline(always)]
    const fn new(level: u16, at: usize) -> Self {
        Self((level as u32) << 16 | at as u16 as u32 | 1)
    }
}

impl Gear {
    #[inline(always)]
    pub const fn walking(fuel: Fuel) -> Self {
        Self(fuel.0 as u64)
    }

    #[inline(always)]
    pub fn is_popping(&self) -> bool {
        cfg!(feature = "alloc") && self.0 & 1 == 0
    }

    #[inline(always)]
    pub fn has_fuel(&self) -> bool {
        !self.is_popping() && (self.0 as i32) < 0
    }

    /// `has_fuel` for a gear that is known not to be popping, as a direct scanner's never is.
    #[inline(always)]
    pub fn is_clear(&self) -> bool {
        (self.0 as i32) < 0
    }

    /// `stall` for a gear that is clear, in one instruction.
    #[inline(always)]
    pub fn stop(&mut self) {
        self.0 &= !(1 << 31);
    }

    #[inline(always)]
    pub fn is_watchful(&self) -> bool {
        self.0 as u32 == Fuel::WATCHFUL.0
    }

    /// There must be fuel. Even if not, this leaves no false cursor.
    #[inline(always)]
    pub fn spend(&mut self, work: usize) {
        let work = if work < Fuel::MOST_WORK { work } else { Fuel::MOST_WORK };
        self.0 = self.0.wrapping_sub((work as u64) << 16) | 1;
    }

    /// Puts off blocks after something that would have meant leaving one.
    #[inline]
    pub fn refund_detour(&mut self) {
        const DETOUR_WORK: u64 = 48;
        if !self.is_popping() && (Fuel::EMPTY + 2..Fuel::FULL).contains(&self.level()) {
            self.0 += DETOUR_WORK << 16;
        }
    }

    /// Takes away any fuel. A queue needs [`Engine::interrupt`] instead.
    #[inline]
    pub fn stall(&mut self) {
        self.refuel(Fuel::STALLED);
    }

    #[inline]
    pub fn refuel(&mut self, fuel: Fuel) {
        if !self.is_popping() {
            self.0 = self.0 >> 32 << 32 | fuel.0 as u64;
        }
    }

    /// `None` unless the fuel has been used up.
    pub fn mileage(&self, at: usize) -> Option<Mileage> {
        let bytes = (at as u16 | 1).wrapping_sub(self.0 as u16).into();
        let work = Fuel::FULL.saturating_sub(self.level()).into();
        (!self.is_popping() && self.level() > 0).then_some(Mileage { work, bytes })
    }

    #[inline(always)]
    fn level(&self) -> u16 {
        (self.0 >> 16) as u16
    }
}

impl Engine {
    /// The rule of a queued token if its ID is below `bound`, and otherwise `AGAIN`. `None` if it is
    /// the token walk's turn.
    #[inline(always)]
    pub fn pop_or_walk(&mut self, table: &Table, bound: u16) -> Option<Event> {
        if self.gear.is_popping() {
            return Some(self.pop(table, bound));
        }
        // It is not, but a pop is so short that a jump would be much of it.
        unlikely();
        if self.gear.is_clear() { None } else { Some(Event::AGAIN) }
    }

    /// Tells a block's queue that it may no longer hold.
    #[inline]
    pub fn interrupt(&mut self) {
        if self.gear.is_popping() {
            self.leave_queue();
        }
    }

    /// The one way to change the pace. Afterwards the queue is popped if it is open.
    #[inline]
    pub(super) fn with_pace<R>(&mut self, change: impl FnOnce(&mut Pace) -> R) -> R {
        let cursor = self.gear.is_popping().then_some(self.gear.0 as usize);
        let callback = self.callback_start();
        if cursor.is_some() {
            self.gear = Gear::walking(Fuel::STALLED);
            self.set_callback_start(callback);
        }
        let local = self.local_mut();
        cursor.inspect(|&cursor| local.pace.0.set_cursor(cursor));
        let result = change(&mut local.pace.0);
        if let Some(cursor) = local.pace.0.cursor() {
            local.callback = callback;
            self.gear = Gear(cursor as u64);
        }
        result
    }

    #[inline(always)]
    pub(super) fn callback_start(&self) -> Option<CallbackStart> {
        if self.gear.is_popping() {
            return self.local.get()?.callback;
        }
        NonZeroU32::new((self.gear.0 >> 32) as u32).map(CallbackStart)
    }

    #[inline(always)]
    pub(super) fn set_callback_start(&mut self, start: Option<CallbackStart>) {
        if !self.gear.is_popping() {
            let start = start.map_or(0, |start| start.0.get());
            self.gear.0 = u64::from(start) << 32 | self.gear.0 as u32 as u64;
        } else if let Some(local) = self.local.get_mut() {
            local.callback = start;
        }
    }

    #[inline(never)]
    fn leave_queue(&mut self) {
        self.with_pace(Pace::interrupt);
    }
}

#[cfg(feature = "alloc")]
impl Engine {
    /// The gear must be popping. Unoptimised, each `Option` on the way would cost a call.
    #[inline(always)]
    fn pop(&mut self, table: &Table, bound: u16) -> Event {
        let cursor = self.gear.0 as usize;
        // SAFETY: only `with_pace` makes the gear a cursor, which it gets from the local block.
        // Nothing else changes that block, and `local` is taken only to drop the engine. An action
        // below any bound is not none.
        crate::raw::trusted!(unsafe {
            let block = crate::raw::present(self.local.get()).pace.0.block();
            let action = block.queue().action(cursor, table).0;
            if action >= bound {
                unlikely();
                return Event::AGAIN;
            }
            let (base, (start, end)) = (block.base(), block.queue().span(cursor));
            self.gear.0 += 2;
            self.start = base + start as usize;
            self.end = base + end as usize;
            Event(action)
        })
    }
}

#[cfg(not(feature = "alloc"))]
impl Engine {
    fn pop(&mut self, _: &Table, _: u16) -> Event {
        Event::AGAIN
    }
}

/// The pace, which a cursor may point into, kept from all but [`Engine::with_pace`].
#[derive(Default)]
pub struct GuardedPace(Pace);

impl GuardedPace {
    pub fn count(&mut self, steps: usize) {
        self.0.count(steps);
    }

    pub fn steps(&self) -> u64 {
        self.0.steps()
    }
}
