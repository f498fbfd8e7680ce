//! Running esorun in a scratch folder.

use std::path::{Path, PathBuf};

/// The binary of this build, unless the variable `ESORUN_UNDER_TEST` has the full path of another.
pub const ESORUN: &str = match option_env!("ESORUN_UNDER_TEST") {
    Some(path) => path,
    None => env!("CARGO_BIN_EXE_esorun"),
};
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A Merriment codebox of one eastward row. It needs `{arrows}`.
pub fn row(name: &str, code: &str) -> String {
    let width = name.chars().count().max(code.chars().count() + 2);
    let code = format!(">{code}@");
    let border = "#".repeat(width + 2);
    format!("{border}\n#{name:width$}#\n#{:=<width$}#\n#{code:width$}#\n{border}\n", "v")
}

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub bytes: Vec<u8>,
    pub out: String,
    pub err: String,
}

/// Runs a command line that needs no files.
pub fn esorun(arguments: &str) -> Ran {
    Folder::new(&[]).run(arguments)
}

/// The same where a report has 80 columns.
pub fn esorun_in_80_columns(arguments: &[&str]) -> Ran {
    std::process::Command::new(ESORUN).args(arguments).env("COLUMNS", "80").output().unwrap().into()
}

impl Folder {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn join(&self, name: &str) -> PathBuf {
        self.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.join(name).parent().unwrap()).unwrap();
        std::fs::write(self.join(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Option<String> {
        std::fs::read_to_string(self.join(name)).ok()
    }

    /// `arguments` are quoted as in a shell.
    pub fn run(&self, arguments: &str) -> Ran {
        self.pipe(b"", arguments)
    }

    pub fn pipe(&self, input: impl AsRef<[u8]>, arguments: &str) -> Ran {
        self.launch(std::process::Command::new(ESORUN), input, arguments)
    }

    #[cfg(unix)]
    pub fn link(&self, name: &str, target: &str) {
        std::fs::create_dir_all(self.join(name).parent().unwrap()).unwrap();
        std::os::unix::fs::symlink(target, self.join(name)).unwrap();
    }

    pub fn launch(
        &self,
        command: std::process::Command,
        input: impl AsRef<[u8]>,
        arguments: &str,
    ) -> Ran {
        let mut command = assert_cmd::Command::from_std(command);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.path());
        command.env("COLUMNS", "100").env_remove("CLICOLOR_FORCE");
        command.write_stdin(input.as_ref()).output().unwrap().into()
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let [out, err] =
            [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into());
        Ran { status: output.status.code().unwrap(), bytes: output.stdout, out, err }
    }
}

impl Ran {
    /// Success, with exactly this output and no message.
    #[track_caller]
    pub fn writes(&self, output: &str) {
        assert_eq!((self.status, &*self.out, &*self.err), (0, output, ""));
    }

    /// This status, with all of `parts` on standard error.
    #[track_caller]
    pub fn says(&self, status: i32, parts: &[&str]) -> &Self {
        assert!(
            self.status == status && parts.iter().all(|part| self.err.contains(part)),
            "{self:#?}"
        );
        self
    }

    /// This status, with all of `parts` on standard output.
    #[track_caller]
    pub fn shows(&self, status: i32, parts: &[&str]) -> &Self {
        let (out, err) = (&self.out, &self.err);
        assert!(
            self.status == status && parts.iter().all(|part| out.contains(part)),
            "{}\n{out}{err}",
            self.status
        );
        self
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_slice(&self.bytes).unwrap()
    }
}
