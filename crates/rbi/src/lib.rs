//! The RBI model, with its parser, printer and merger.
