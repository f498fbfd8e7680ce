//! Generated programs that each press on one part of native code.

use crate::codebox::{codebox, counted_loop};
use crate::harness::Language;
use crate::large::Large;
use crate::random_programs::Dice;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Theme {
    /// A little of everything.
    Mixed,
    /// Many small loops and branches.
    Large,
    /// What routines do: heap traffic, built quotes, or integers beyond a cell.
    Routines,
}

impl Dice<'_> {
    pub fn theme(&mut self) -> Theme {
        self.pick(&[Theme::Mixed, Theme::Mixed, Theme::Large, Theme::Routines])
    }

    pub fn themed(&mut self, language: Language, theme: Theme) -> String {
        use Language::*;
        match (theme, language) {
            (Theme::Mixed, _) | (_, Merthese) => self.program(language),
            (Theme::Large, Merriment) => self.large().merriment(),
            (Theme::Large, Maentwrog | Classic) => self.large().maentwrog(),
            (Theme::Large, Mirth) => self.large().mirth(),
            (Theme::Routines, Merriment) => self.wide_integers(),
            (Theme::Routines, Maentwrog | Classic) => self.heap_traffic(),
            (Theme::Routines, Mirth) => self.built_quotes(),
        }
    }

    fn large(&mut self) -> Large {
        let seed = 256 * self.below(256) + self.below(256);
        Large::new(seed as u64, 1 + self.below(4), 2 + self.below(4))
    }

    /// Eight slots each hold a block or 0. Every address goes into the sum, so none may differ.
    fn heap_traffic(&mut self) -> String {
        let turn = self.many(8, |dice| {
            let size = dice.word("1 1 2 2 3 7 62 63 64 65 200");
            let action = match dice.below(14) {
                0..=2 => format!("{size} fill"),
                3 | 4 => format!("rnd {size} mod 1 + fill"),
                5 | 6 => "empty".into(),
                7 | 8 => "slot get @touch".into(),
                9 => format!("{} alloc free", dice.word("0 1 5 -1 70")),
                10 => format!("{} =depth grow fell", 1 + dice.below(4)),
                11 => format!("slots 8 + {} 4 mod 4 * + get note", dice.word("rnd turns 1")),
                12 => format!(
                    "halves {} 6 mod 4 * + sum sum * -77777 * put halves 8 + get note",
                    dice.word("rnd turns 1")
                ),
                _ if dice.below(2) > 0 => "sum .".into(),
                // A fault comes from code that has run well many times.
                _ => format!("turns 40 > {}", dice.word("twice stale inside")),
            };
            format!("{} 8 mod 8 * slots + =slot {action} ", dice.word("rnd rnd 0 3 turns"))
        });
        format!(
            "*slots *slot *sum *turns *depth *halves 8 alloc =slots 4 alloc =halves
            : note sum + 1000003 mod =sum ;
            : empty slot get free slot 0 put ;
            : fill empty alloc dup note slot swap put ;
            : touch slot get dup get note sum put ;
            : branch depth 1 - =depth dup grow put dup 8 + grow put depth 1 + =depth ;
            : grow 2 alloc dup note depth @branch ;
            : both dup get fell dup 8 + get fell ;
            : fell dup get @both free ;
            : twice 1 alloc dup free * free ;
            : stale 1 alloc dup free slots - * slots + get pop ;
            : inside 8 * 2 alloc + free ;
            : turn {turn} turns 1 + =turns ;
            1000000 $turn"
        )
    }

    fn built_quotes(&mut self) -> String {
        let turn = self.many(5, |dice| {
            let quote = dice.built_quote(2);
            let usage = dice.word("! ! ! ! 5\\_+ 7: 7: 2\\T $[!]_! [k]:k >2O\\? $=+ [1+]=+ $|=+ ,");
            let extra =
                dice.word("[] [] [] ( ()[] [[a]1][[a][]]= [[[b]]2]$|= [[a][[b]c]],[] [[]a],[]");
            format!("{quote}{usage} {extra}% {}dd*O ", dice.word("7;! k 1+ 3*"))
        });
        let kept = self.built_quote(1);
        format!("[1+][g]: [2*$2O[1+]?][h]: 1 {kept}$7:[k]: dd*d*[{turn}]T")
    }

    /// Code that leaves a quote, which in turn takes one integer and leaves one.
    fn built_quote(&mut self, depth: usize) -> String {
        let piece = self.pick(&[
            "[1+]",
            "[3*]",
            "[]",
            "[g]",
            "[h ]",
            "[g  h]",
            "[ ]",
            "[ g \u{2003}]",
            "[$2O[g]?]",
            "[1[h]_+]",
            "[[g]!]",
            "[2[g]T]",
            "[[ab]%]",
            "[$3O[g][h]I]",
            "[9O]",
            "[1[10]@-]",
            "[1+]|[]*|",
            "[+2]|",
        ]);
        if depth == 0 {
            return piece.into();
        }
        let inner = self.built_quote(depth - 1);
        match self.below(9) {
            0 | 1 => format!("{inner}{piece}*"),
            2 => format!("{piece}{inner}*"),
            3 => format!("$2O[{inner}][{piece}[ ]*]I"),
            // The rest have elements that are copies of no source text.
            4 => format!("{inner}[!]+"),
            5 => format!("$9O$*9O68*+[+]+{piece}*"),
            6 => format!("{}[+]+{piece}*", self.word("$$*dd*+ 0~ 1 dd* 88*$*3* 88*$*2*")),
            7 => format!("{inner}{}\\+", self.word("48* 9 [g]-% 58*4*")),
            _ => format!("[[{inner}]!]![[!]+]!"),
        }
    }

    /// Two values go round a loop. Each turn folds them back, to stay near a power of two.
    fn wide_integers(&mut self) -> String {
        let mut text = "{number}\n".to_owned();
        for name in ["P", "Q"] {
            let exponent =
                self.word("79* 88* 88* 88*1+ 88*2*1- 88*2* 88*2* 88*2*1+ 88*4*1- 88*4* 88*4*1+");
            let offset = self.word("0+ 0+ 1- 1+ 5- 0~-");
            text += &codebox(name, &[format!(">2{exponent}ⁿ{offset}@")]);
        }
        let turn = self.many(6, |dice| {
            let operand = dice.word(": : 1g 1g 2g 3g 2g 3g 1 2 7 01- 03- \"é\" 0");
            match dice.below(12) {
                0..=3 => format!("{operand}{}", dice.word("+ - + - * ,")),
                4 | 5 => format!("{operand}*{}%", dice.word("2g 3g")),
                6 => dice.word("~ :0~-~. :}{. }1+{ :`+ 0~-").into(),
                7 => format!("{operand}{operand}{}+", dice.word("( = )")),
                8 => format!("{}g+", dice.word("3 4 9 ↊2+")),
                // The handles sink out of sight, and come back.
                9 => "0".repeat(28) + &".".repeat(28),
                10 => dice.word(":np :9%\"a\"+o :o").into(),
                _ => format!(":2%{}+", dice.word("g 2+g")),
            }
        });
        let body = format!("{turn}1+{}%~", self.word("2g 3g"));
        let start = "PQ1P2Q3P45PQ1P\"d\":*";
        text + &codebox("", &counted_loop(start, &body, "np"))
    }
}
