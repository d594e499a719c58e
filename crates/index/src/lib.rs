//! What Ruby and RBI files define.
