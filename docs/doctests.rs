//! Runs the code in the README and the manual as doctests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../scanner-logos/README.md")]
mod logos_readme {}

#[cfg(doctest)]
#[doc = include_str!("attributes.md")]
mod attributes {}

#[cfg(doctest)]
#[doc = include_str!("callbacks.md")]
mod callbacks {}

#[cfg(doctest)]
#[doc = include_str!("checks.md")]
mod checks {}

#[cfg(doctest)]
#[doc = include_str!("direct.md")]
mod direct {}

#[cfg(doctest)]
#[doc = include_str!("fast.md")]
mod fast {}

#[cfg(doctest)]
#[doc = include_str!("getting-started.md")]
mod getting_started {}

#[cfg(doctest)]
#[doc = include_str!("large-grammars.md")]
mod large_grammars {}

#[cfg(doctest)]
#[doc = include_str!("moving.md")]
mod moving {}

#[cfg(doctest)]
#[doc = include_str!("parsers.md")]
mod parsers {}

#[cfg(doctest)]
#[doc = include_str!("patterns.md")]
mod patterns {}

#[cfg(doctest)]
#[doc = include_str!("recipes.md")]
mod recipes {}

#[cfg(doctest)]
#[doc = include_str!("states.md")]
mod states {}

#[cfg(doctest)]
#[doc = include_str!("streams.md")]
mod streams {}

#[cfg(doctest)]
#[doc = include_str!("strings.md")]
mod strings {}

#[cfg(doctest)]
#[doc = include_str!("tokens.md")]
mod tokens {}

#[cfg(doctest)]
#[doc = include_str!("tutorial.md")]
mod tutorial {}
