//! Writing with the accumulator, when kerm, nikky and tev are loaded.
//!
//! These modules share `e`, `k` and `t`, whose meaning is then picked at random. That leaves `n` to
//! add to the accumulator, `r` to clear it, and `v` and `m` to write it.

use esorun_common::generation::{glyph, glyphs, printable};

use crate::operator::rot13;

/// A text that changes character more often than this is far shorter in a module.
const MAX_RUNS: usize = 1000;
/// The most digits that one `m` is tried for.
const MAX_DIGITS: usize = 3;
/// Adding 1 to 8 takes a control character after `n`, since no printable one has such a code. Only
/// those up to this code are used, because no terminal acts on them.
const MAX_CONTROL: u32 = 4;
const TAB: u32 = '\t' as u32;

/// Where code stands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Context {
    Program,
    /// On a line of a module, which a newline would end.
    Module,
}

impl Context {
    /// The character with this code, if it may stand there as it is.
    pub fn holds(self, code: u32) -> Option<char> {
        printable(code).filter(|&character| character != '\n' || self == Self::Program)
    }
}

/// The shortest code that writes `codes`. Merth has `r` and `m` too, so kerm's can be used only if
/// merth `is_retracted`.
pub fn cheapest_path(codes: &[u32], is_retracted: bool) -> Option<String> {
    if codes.chunk_by(|a, b| a == b).count() > MAX_RUNS {
        return None;
    }
    // This is a shortest-path search. For each length of text written and each value of the
    // accumulator, only the shortest code is kept. The path that has written least is extended
    // first.
    let mut paths = vec![Path { written: 0, value: 0, code: String::new() }];
    loop {
        let least_advanced =
            (0..paths.len()).min_by_key(|&n| (paths[n].written, paths[n].code.len()))?;
        let path = paths.swap_remove(least_advanced);
        if path.written == codes.len() {
            return Some(path.code);
        }
        for Move { length, target, writing } in moves(&codes[path.written..]) {
            let approach = approach(Some(path.value), target, Context::Program);
            if !is_retracted && (approach.starts_with('r') || writing == "m") {
                continue;
            }
            let written = path.written + length;
            let code = format!("{}{approach}{writing}", path.code);
            match paths.iter_mut().find(|other| (other.written, other.value) == (written, target)) {
                Some(other) if code.len() < other.code.len() => other.code = code,
                Some(_) => {}
                None => paths.push(Path { written, value: target, code }),
            }
        }
    }
}

/// Code that has written the first `written` characters, and leaves `value` in the accumulator.
struct Path {
    written: usize,
    value: u32,
    code: String,
}

/// With `target` in the accumulator, `writing` writes the next `length` codes.
struct Move {
    length: usize,
    target: u32,
    writing: String,
}

fn moves(codes: &[u32]) -> Vec<Move> {
    let length = codes.iter().take_while(|&&code| code == codes[0]).count();
    let writing = repeated('v', length as u32);
    let mut moves = vec![Move { length, target: before_rot13(codes[0]), writing }];
    if length <= MAX_DIGITS {
        let mut target = 0;
        let digits = codes.iter().map_while(|&code| char::from_u32(code)?.to_digit(10));
        for (length, digit) in (1..=MAX_DIGITS).zip(digits) {
            target = 10 * target + digit;
            if target == 0 || printable(target).is_some() {
                moves.push(Move { length, target, writing: "m".into() });
            }
            // No number is written with a 0 in front.
            if target == 0 {
                break;
            }
        }
    }
    moves
}

/// Code that writes one character. `value` is that of the accumulator, if it is known.
pub fn write(value: &mut Option<u32>, code: u32, context: Context) -> String {
    let target = before_rot13(code);
    approach(value.replace(target), target, context) + "v"
}

fn before_rot13(code: u32) -> u32 {
    rot13(code.into()) as u32
}

fn approach(value: Option<u32>, target: u32, context: Context) -> String {
    let rise = value.and_then(|value| target.checked_sub(value));
    let is_plain = |rise| glyph(rise).is_some() || (rise <= 32 && context.holds(rise).is_some());
    match rise {
        Some(rise) if rise == 0 || rise == target || is_plain(rise) => add(rise, context),
        _ => format!("r{}", add(target, context)),
    }
}

/// Code that adds `amount` to the accumulator.
pub fn add(amount: u32, context: Context) -> String {
    if amount == 0 {
        return String::new();
    }
    if let Some(character) = context.holds(amount) {
        return format!("n{character}");
    }
    let mut smaller = glyphs().map(u32::from).take_while(|&part| part < amount);
    let part = smaller.find(|part| context.holds(amount - part).is_some());
    let part = part.unwrap_or(if amount > TAB { TAB } else { amount.min(MAX_CONTROL) });
    let character = char::from_u32(part).unwrap_or_default();
    format!("n{character}{}", add(amount - part, context))
}

/// Code that runs `operator` `count` times.
pub fn repeated(operator: char, count: u32) -> String {
    let counts = || ['\t', ' '].into_iter().chain(glyphs()).take_while(|&c| u32::from(c) <= count);
    let Some(most) = counts().last() else {
        return String::from(operator).repeat(count as usize);
    };
    let single = format!("y{most}{operator}{}", repeated(operator, count - u32::from(most)));

    // One `y` can repeat another, which multiplies their counts. The best two counts are those
    // whose product leaves the smallest remainder.
    let left_over = |outer: char| count % u32::from(outer);
    let outers = counts().take_while(char::is_ascii);
    let pairs = outers.filter_map(|outer| Some((outer, glyph(count / u32::from(outer))?)));
    let Some((outer, inner)) = pairs.min_by_key(|&(outer, _)| left_over(outer)) else {
        return single;
    };
    let nested = format!("y{outer}y{inner}{operator}{}", repeated(operator, left_over(outer)));
    std::cmp::min_by_key(single, nested, String::len)
}
