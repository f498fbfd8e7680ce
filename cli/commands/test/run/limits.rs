//! The limits that a case may ask for in its `.args` file.
//!
//! A case may only lower a limit. It is an error to ask for more than both the suite's default and
//! what the command line gives. If only the command line's limit is lower, that is no fault of the
//! case, and the lower limit holds.

use anyhow::{Result, bail};
use esorun_toolkit::internal::limit_option;
use esorun_toolkit::{Limit, Limits};

/// Takes into `own` what is `wanted`, as far as a suite with the limits `given` allows.
pub fn lower(own: &mut Limits, wanted: &Limits, given: &Limits) -> Result<()> {
    let all = [wanted.clone(), in_force(given), in_force(&Limits::default())];
    let all = all.each_ref();
    own.strict |= wanted.strict;
    lower_one(Limit::Steps, &mut own.max_steps, all.map(|limits| limits.max_steps))?;
    lower_one(Limit::Time, &mut own.timeout, all.map(|limits| limits.timeout))?;
    lower_one(Limit::Memory, &mut own.max_memory, all.map(|limits| limits.max_memory))?;
    lower_one(Limit::Output, &mut own.max_output, all.map(|limits| limits.max_output))?;
    lower_one(Limit::IntBits, &mut own.max_int_bits, all.map(|limits| limits.max_int_bits))?;
    lower_one(Limit::Source, &mut own.max_source, all.map(|limits| limits.max_source))
}

fn lower_one<T: Ord + Copy>(
    limit: Limit,
    own: &mut Option<T>,
    [wanted, given, default]: [Option<T>; 3],
) -> Result<()> {
    let Some(wanted) = wanted else { return Ok(()) };
    let fits = |most: Option<T>| most.is_none_or(|most| wanted <= most);
    if fits(given) {
        *own = Some(wanted);
    } else if !fits(default) {
        bail!("only the command line can raise {}", limit_option(limit));
    }
    Ok(())
}

/// The limits of a suite that is `given` these, with `None` only where there is no limit at all.
fn in_force(given: &Limits) -> Limits {
    let mut limits = given.for_batch();
    limits.max_int_bits = Some(given.integer_bits());
    limits.max_source = Some(given.source_bytes() as u64);
    limits
}
