//! Programs made from arbitrary bytes. Most run for a while before they fail, if they do.

use crate::codebox::codebox;
use crate::harness::Language;

/// A source of choices. When the bytes run out, every choice is the first.
pub struct Dice<'a>(pub &'a [u8]);

impl Dice<'_> {
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.0.split_off_first().copied().unwrap_or(0)) % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub fn word(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split(' ').collect::<Vec<_>>())
    }

    pub fn many(&mut self, most: usize, mut part: impl FnMut(&mut Self) -> String) -> String {
        (0..=self.below(most)).map(|_| part(self)).collect()
    }

    pub fn program(&mut self, language: Language) -> String {
        match language {
            Language::Merriment => self.merriment(),
            Language::Maentwrog | Language::Classic => self.maentwrog(),
            Language::Merthese => self.merthese(),
            Language::Mirth => self.mirth(),
        }
    }

    fn maentwrog(&mut self) -> String {
        let mut text = "rem a start ; *x *y *p 8 alloc =p 5 -3 7 1 9 ".to_owned();
        for name in ["a", "b", "c", "d"] {
            text += &format!("\n: {name} {};", self.many(9, Self::maentwrog_phrase));
        }
        text + "\n"
            + &self.many(6, |dice| {
                format!("{} ${} {}", dice.below(40), dice.word("a b c d"), dice.maentwrog_phrase())
            })
    }

    fn maentwrog_phrase(&mut self) -> String {
        let mut value = || match self.below(5) {
            0 | 1 => self.word("x y dup dup"),
            2 | 3 => self.word("0 1 2 3 4 7 8 10 -1 -2 65"),
            _ => self.word(
                "4611686018427387904 -4611686018427387904 4611686018427387903 9223372036854775807 \
                 -9223372036854775808 -9223372036854775807 size rnd",
            ),
        };
        let (a, b) = (value(), value());
        let (operation, callee) =
            (self.word("+ - * / mod < > + - min max eq"), self.word("a b c d swap dup neg . late"));
        let phrase = match self.below(16) {
            0..=2 => format!("{a} {operation}"),
            3 | 4 => format!("{a} {b} {operation} ={}", self.word("x y")),
            5 | 6 => format!("{a} {b} {operation} @{callee}"),
            7 => format!("{a} 4 mod ${callee}"),
            8 => format!("{a} {b} < [{callee}"),
            9 => callee.into(),
            10 => format!("p {a} 8 mod abs 8 * + {b} put"),
            11 => format!("p {a} 7 mod abs {} * + get +", self.word("8 8 8 4 2 16")),
            12 => format!("{a} {}", self.word(".. . print")),
            13 => format!("{a} {b} 1 {}==", self.word("@ $")),
            14 => format!("{a} 5 mod alloc free"),
            _ => self.word("pop swap over rot dup x y *late =late *a nothing get put free vars words ; 1 debug bye").into(),
        };
        phrase + " "
    }

    fn mirth(&mut self) -> String {
        let mut text = "5 3 0 7 a 9 0 3- 2$*$*$*$*$*$2/*2/ $2* []|% [1+][3*]*6:".to_owned();
        for name in ["f", "g", "h"] {
            text += &format!("\n[{}][{name}]:", self.mirth_code(2));
        }
        text + "\n"
            + &self.many(5, |dice| format!("{}[{}]T", dice.word("9 z 3 1"), dice.mirth_code(1)))
    }

    /// Code that mostly leaves as many integers as it finds.
    fn mirth_code(&mut self, depth: usize) -> String {
        self.many(5, |dice| {
            let value =
                dice.word("$ > $ > 0 1 2 3 8 z 0~ 1; 2; ^ 2$*$*$*$*$*$2/* 2$*$*$*$*$*$2/*~");
            let operation = dice.word("+ - * / | < = + - O");
            let kind = dice.below(if depth == 0 { 9 } else { 18 });
            match kind {
                0..=2 => format!("{value}{operation}"),
                3 => format!("{value}{}", dice.word("1: 2: . 8O$*: 8O$*;+ 8O$*a+, ,")),
                4 => dice.word("\\ ~ [201]@ [10]@ [0]@ `+ [ab], [a[b]c], \n").into(),
                5 => dice.word("f g h").into(),
                6 => format!(
                    "{value}[]+{}",
                    dice.word("-%+ |-%+ $*L+ $=+ [x]=+ []=+ 3: `\\%+ >\\+-%+ [1+]M-%+ 0[+]R+")
                ),
                7 => dice
                    .word("[abc]-\\%-%+ (% () [1+][2*]*! 3;`[%0]?+ [1+][k]:k [2-][k]:k k 6;! 6;! [2-][5+]*6: [3+][]*[k]: z[+]+6:")
                    .into(),
                8 if dice.below(4) == 0 => dice.word("% $ ! - [] _ ? @ : ; ) # (").into(),
                8 => " ".into(),
                9..=11 => format!(
                    "{value}{}[{}]?",
                    dice.word("2O 0< 1= >< ~"),
                    dice.mirth_code(depth - 1)
                ),
                12 => format!("[{}]_", dice.mirth_code(depth - 1)),
                13 => format!(
                    "{value}2O[{}][{}]I",
                    dice.mirth_code(depth - 1),
                    dice.mirth_code(depth - 1)
                ),
                14 => format!("{value}4O[{}]T", dice.mirth_code(depth - 1)),
                15 => format!("[{}]4:", dice.mirth_code(depth - 1)),
                16 => format!("[{}]$5:!5;!", dice.mirth_code(depth - 1)),
                _ => format!("3[$0\\<][[{}]_1-]W%", dice.mirth_code(depth - 1)),
            }
        })
    }

    fn merriment(&mut self) -> String {
        let mut text = "{number}\n{shmove}\n".to_owned();
        for name in ["A", "B", "C"] {
            let rows = match self.below(4) {
                0 => self.maze(),
                1 => {
                    // Takes one of two ways, and may call itself on either.
                    let (north, south) = (self.merriment_row(), self.merriment_row());
                    let test = self.word("2% 3% 1- 5) 0=");
                    vec![format!("v   >{north}@"), format!(">:{test}|"), format!("    >{south}@")]
                }
                _ => vec![format!(">{}@", self.merriment_row())],
            };
            text += &codebox(name, &rows);
        }
        let start = ">53-7209 2↋6*4-ⁿ:0~-:2*1 v";
        let width = start.chars().count() - 1;
        let body = format!(">{}{}v", self.merriment_row(), self.word("A B C AB BC CA"));
        let length = body.chars().count() - 1;
        text + &codebox(
            "",
            &[start.into(), format!("v{:>width$}", "<"), body, format!("^{:>length$}", "<")],
        )
    }

    fn merriment_row(&mut self) -> String {
        self.many(6, |dice| {
            let value = dice.word(": : 1g 2g 4g 5g 0 1 2 3 4 7 ↊ 01- 03- i \"é\"");
            match dice.below(10) {
                0..=3 => format!("{value}{}", dice.word("+ - * , % + - ( ) =")),
                4 => format!("{value}{value}{}+", dice.word("( = ,")),
                5 => format!("{value}{}", dice.word("np 8%\"a\"+o 3%g+ 3%3%s0 1s o")),
                6 => dice.word("~ r }~{ a 7% ` $").into(),
                7 => dice.word("A B C").into(),
                8 => format!("{value}{}", dice.word("}1+{+ ~. 9% 3%1+b 4%1+b$")),
                _ => dice.word(". : { } ! ? b → √ 1").into(),
            }
        })
    }

    /// Random cells within walls that turn the pointer back.
    fn maze(&mut self) -> Vec<String> {
        let cells: Vec<char> = "     ::::123+-*,%`~._|?_|?><v^/\\#↻↺@@A\"".chars().collect();
        let mut rows = vec![">vvvvvvv".to_owned()];
        for _ in 0..4 {
            rows.push(format!(">{}<", (0..6).map(|_| self.pick(&cells)).collect::<String>()));
        }
        rows.push("^^^^^^^^".into());
        rows
    }

    fn merthese(&mut self) -> String {
        self.many(40, |dice| match dice.below(12) {
            0 => format!(
                "\n#{} {}\n",
                dice.word("extend extend retract"),
                dice.word("kerm nikky tev ashbad merth own link")
            ),
            1 if dice.below(3) == 0 => {
                let (name, code) = (dice.word("own link"), dice.word("mq y\u{3}q hqh nAk m"));
                format!(
                    "\n#create {name} {}\nq run {code}\nm print é\n#end\n#extend {name}\n",
                    dice.pick(&["", "chain"])
                )
            }
            2 if dice.below(4) == 0 => format!("\n#{}\n", dice.word("nikky nikky exit end")),
            _ => dice.word("m e r t h k n i y v a q y\u{5} y! é \n").into(),
        })
    }
}
