//! The manual, a module for each page. It is documentation only, so code cannot name it.
//!
//! Begin with [`getting_started`] and the [`tutorial`], or with [`moving`] if you come from logos or
//! flex. [`recipes`] solves common problems, [`fast`] is about speed, and [`attributes`] is the
//! reference.

scanner_macros::__guide_modules!();
