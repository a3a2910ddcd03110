//! What `reject` and `reject_eof` give.

use super::arguments::{self, Argument};
use super::{Options, fragments, literal, rule};
use crate::mistakes::fail;
use proc_macro2::{TokenStream, TokenTree};
use syn::LitStr;

#[derive(Clone)]
pub enum Rejection {
    Message(LitStr),
    /// An expression that converts to the error type.
    Value(TokenStream),
}

pub const CALLBACK_HELP: &str = "help: give a message or a value of the error type\n\
    help: to make the error from the text, write `skip = (\"...\", |lexer| Err::<(), _>(...))`";

impl Rejection {
    pub fn parse(argument: &Argument, options: &Options) -> syn::Result<Self> {
        let not_a_message = match literal::message(argument) {
            Ok(message) => return Ok(Self::Message(message)),
            Err(error) => error,
        };
        if arguments::is(argument.head(), '|') || argument.name().as_deref() == Some("move") {
            return fail(argument, format!("an error cannot be a closure\n{CALLBACK_HELP}"));
        }
        let is_expression = match argument.head() {
            // Such as `state(A)`, where the message has been forgotten.
            TokenTree::Ident(_) => rule::is_callback(argument, options),
            TokenTree::Literal(_) => options.error.is_some(),
            TokenTree::Group(_) | TokenTree::Punct(_) => true,
        };
        if !is_expression {
            return Err(not_a_message);
        }
        Ok(Self::Value(fragments::expression(argument.tokens())))
    }
}
