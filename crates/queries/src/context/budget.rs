//! Chooses what to show. Each section grows in proportion to its weight, until the rendered answer fills the budget.

use super::render::{self, Shown};
use super::{Context, ContextOptions};
use crate::{Error, Result};

/// Prose has about four bytes to a token. Paths and identifiers have fewer.
pub const BYTES_PER_TOKEN: usize = 3;
const GRAPH_WEIGHT: usize = 4;
/// Names without details get this fraction of what their section's full entries get.
const NAMES_SHARE: usize = 3;
/// The bytes, for each unit of weight, that the other sections get before the background starts.
const BACKGROUND_DELAY: usize = 50;

#[derive(Clone, Copy)]
enum Step {
    Entry(usize),
    Name(usize),
    Edge,
}

pub(super) fn fit(context: &Context, options: ContextOptions) -> Result<String> {
    let steps = steps(context);
    let rendered = |taken: usize| {
        let mut shown = Shown::nothing(context);
        for step in &steps[..taken] {
            match *step {
                Step::Entry(section) => shown.entries[section] += 1,
                Step::Name(section) => shown.names[section] += 1,
                Step::Edge => shown.edges += 1,
            }
        }
        render::render(context, &shown, options)
    };
    // A line break follows the answer.
    let tokens = |text: &str| (text.len() + 1).div_ceil(BYTES_PER_TOKEN);
    let (whole, mut best) = (rendered(steps.len()), rendered(0));
    if tokens(&whole) <= options.budget {
        return Ok(whole);
    }
    if tokens(&best) > options.budget {
        let (given, least) = (options.budget, tokens(&best).min(tokens(&whole)) + 1);
        return Err(Error::new(format!("A budget of {given} tokens holds nothing here. Give at least {least}.")));
    }
    let (mut fitting, mut too_many) = (0, steps.len());
    while fitting + 1 < too_many {
        let middle = fitting.midpoint(too_many);
        match rendered(middle) {
            text if tokens(&text) <= options.budget => (fitting, best) = (middle, text),
            _ => too_many = middle,
        }
    }
    Ok(best)
}

/// In the order in which they are taken.
fn steps(context: &Context) -> Vec<Step> {
    let mut steps = Vec::new();
    let mut queue = |step, weight: usize, delay: usize, sizes: &mut dyn Iterator<Item = usize>| {
        let mut spent = delay * weight;
        for size in sizes {
            spent += size;
            steps.push((spent * 100 / weight, step));
        }
    };
    for (index, section) in context.sections.iter().enumerate() {
        let delay = if section.is_background { BACKGROUND_DELAY } else { 0 };
        queue(Step::Entry(index), section.weight, delay, &mut section.entries.iter().map(render::size));
        queue(
            Step::Name(index),
            section.weight,
            delay,
            &mut section.entries.iter().map(|it| (it.name.len() + 2) * NAMES_SHARE),
        );
    }
    queue(Step::Edge, GRAPH_WEIGHT, 0, &mut context.edges.iter().map(|(from, to)| from.len() + to.len()));
    steps.sort_by_key(|(turn, _)| *turn);
    steps.into_iter().map(|(_, step)| step).collect()
}
