//! Short programs in which it is hard to tell what is code, what a name means, and what runs.

use crate::codebox::codebox;
use crate::harness::Language;
use crate::random_programs::Dice;

impl Dice<'_> {
    /// Some start with a `#!` line that gives their options.
    pub fn awkward_program(&mut self, language: Language) -> String {
        match language {
            Language::Merriment => self.awkward_merriment(),
            Language::Maentwrog => self.awkward_maentwrog(),
            Language::Classic => format!("#!/bin/esorun --classic\n{}", self.awkward_maentwrog()),
            Language::Merthese => self.awkward_merthese(),
            Language::Mirth => {
                let options = self.pick(&["", "#!/bin/esorun --prelude\n"]);
                let body = self.awkward_mirth(1);
                format!("{options}1234[7.{body}][f]:{}", self.awkward_mirth(2))
            }
        }
    }

    fn awkward_maentwrog(&mut self) -> String {
        let phrase = |dice: &mut Self| match dice.below(12) {
            0..=3 => dice.pick(&["1 . ", "2 . ", "f ", "g ", "cr "]).into(),
            4..=6 => format!(
                "{} {}{} ",
                dice.pick(&["0", "0", "1", "size", "1 dup"]),
                dice.word("@ @ $"),
                dice.word("f g bye bye rem : late max")
            ),
            7 | 8 => dice.pick(&["*x ", "*f ", "3 =x ", "x . ", "4 =_y ", "rem f ; "]).into(),
            9 => dice.word("bye vars words lat rme : rem ;").to_owned() + " ",
            _ => String::new(),
        };
        let unended = self.pick(&["", "", "", ": last"]);
        self.many(7, |dice| match dice.below(2) {
            0 => format!(": {} {};\n", dice.word("f f g g cr late"), dice.many(3, phrase)),
            _ => phrase(dice),
        }) + unended
    }

    fn awkward_mirth(&mut self, depth: usize) -> String {
        self.many(3, |dice| {
            if depth == 0 || dice.below(3) == 0 {
                return dice.word("1. 2. 1. 5 a, f f g # e1+[]+! [f]1: 1;! $ [orld]W,,").into();
            }
            let before = dice.pick(&["", "", "0", "1", "^", "^1+", "[ab]", "1[3.]"]);
            let after = dice.word("% % , ! _ ? ? T I M% [f]: [g]: [T]: -%! $!% |, 1: [2.]*! g[]+:");
            format!("{before}[{}]{after}", dice.awkward_mirth(depth - 1))
        })
    }

    fn awkward_merthese(&mut self) -> String {
        let code = |dice: &mut Self| {
            dice.many(6, |dice| dice.word("m m r h n y\u{2} y\0 q q z z k ?").into())
        };
        let options = self.pick(&["--imdb", "--imdb --extend nikky", "--imdb --extend nikky", ""]);
        let mut text = format!("#!/bin/esorun {options}\n");
        for name in ["own", "link"] {
            let (chain, operator) = (self.pick(&["", "", "chain"]), self.word("z z h n"));
            let body = code(self).replace('q', "");
            text += &format!("#create {name} {chain}\nq run {body}\n{operator} print é\n#end\n");
        }
        text + &self.many(6, |dice| match dice.below(12) {
            0..=3 => format!(
                "\n#{} {}\n",
                dice.word("extend extend retract"),
                dice.word("own own link nikky")
            ),
            4 => format!(
                "\n#{}\n",
                dice.pick(&["exit", "exit\n#end", "nikky", "ezit", "ends", "created by me"])
            ),
            _ => code(dice),
        })
    }

    /// Boxes that are entered heading south, in a main box with code to the south and the east.
    fn awkward_merriment(&mut self) -> String {
        let mut text = "{stdlib}\n".to_owned();
        for (name, callees) in [("A", "B C . 1"), ("B", "C C 1 n"), ("C", "1 X O a n")] {
            let callee = self.word(callees);
            let rows = match self.below(11) {
                0 | 1 => format!("{callee}\n@"),
                2 => ">{{..1}0}@".into(),
                3 => ">{{{{..1}0}}}@".into(),
                4 => ">{{{{{{..1}0}}}}}@".into(),
                5 => ">1}0}@".into(),
                6 => format!(">i`b{callee}@"),
                7..10 => format!("v @\n>i|\n  {callee}\n  @"),
                _ => format!(">\"k\"o}}{callee}{{@"),
            };
            text += &codebox(name, &Vec::from_iter(rows.lines().map(Into::into)));
        }
        if self.below(8) == 0 {
            text += &codebox("| turn", &[">.{{..0}1}@".into()]);
        }
        let mut row = || format!("{}{}", self.word("A B C 1 1"), self.word("A@ B@ C@ @ np@ O@ a@"));
        let rows = ["7".into(), "7".into(), row(), row(), row(), "@@".into()];
        text + &codebox("", &rows)
    }
}
