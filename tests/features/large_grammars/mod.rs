//! What a grammar with hundreds of keywords needs.

mod dialects;
mod keywords;
mod sets;
