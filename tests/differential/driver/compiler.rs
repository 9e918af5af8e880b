//! Runs rustc on a scratch crate, against the libraries that cargo has built for this workspace.
//!
//! A second cargo workspace would build the workspace's own crates again.

use std::collections::BTreeMap;
use std::env::var_os;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

use crate::Result;

const LIBRARIES: [&str; 2] = ["ipopt_core", "ipopt_differential"];

pub struct Compiler {
    /// The flags that name the libraries.
    flags: Vec<String>,
    scratch: TempDir,
}

/// Why a crate did not compile.
pub struct Errors {
    /// The messages for each module, by its number.
    pub by_module: BTreeMap<usize, Vec<String>>,
    /// What belongs to no module, such as a crash of rustc.
    pub rest: String,
}

impl Compiler {
    pub fn new() -> Result<Self> {
        let output = Command::new(var_os("CARGO").unwrap_or("cargo".into()))
            .args(["build", "--quiet", "--offline", "--lib"])
            .arg("--message-format=json-render-diagnostics")
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .stderr(Stdio::inherit())
            .output()?;
        if !output.status.success() {
            return Err("cargo could not build the libraries".into());
        }
        let messages = json_lines(&output.stdout);
        let [core, own] = LIBRARIES.map(|name| {
            let artifacts = messages.iter().filter(|it| it["target"]["name"] == name);
            let files = artifacts.filter_map(|it| it["filenames"].as_array()).flatten();
            let archive = files.filter_map(Value::as_str).find(|it| it.ends_with(".rlib"));
            archive.ok_or(format!("cargo did not report the library `{name}`"))
        });
        let (core, own) = (core?, own?);
        let dependencies = Path::new(core).parent().ok_or("a library has no directory")?;
        let flags = vec![
            format!("--extern={}={core}", LIBRARIES[0]),
            format!("--extern={}={own}", LIBRARIES[1]),
            format!("-Ldependency={}", dependencies.display()),
        ];
        let scratch = TempDir::with_prefix_in("differential-", dependencies.with_file_name(""))?;
        Ok(Self { flags, scratch })
    }

    /// A file in the scratch directory.
    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Compiles numbered modules and a root, to the program `batch` or only for their errors.
    pub fn compile(
        &self,
        modules: &[(usize, String)],
        root: &str,
        links: bool,
    ) -> Result<Option<Errors>> {
        let mut text =
            "#![allow(warnings, arithmetic_overflow, unconditional_panic)]\n".to_owned() + root;
        for (number, source) in modules {
            std::fs::write(self.path(&format!("p{number}.rs")), source)?;
            text += &format!("\nmod p{number};");
        }
        std::fs::write(self.path("batch.rs"), text)?;
        let output = Command::new(var_os("RUSTC").unwrap_or("rustc".into()))
            .args(["batch.rs", "--edition=2024", "--error-format=json", "-Ccodegen-units=1"])
            .args(["-Copt-level=0", "-Coverflow-checks=on", "-Cdebug-assertions=on"])
            .args(["-Cstrip=symbols", if links { "--emit=link" } else { "--emit=metadata" }])
            .args(&self.flags)
            .env("IPOPT_SWEEP_BUDGET", "0")
            // Without a manifest, the macros call the library by its own name.
            .env_remove("CARGO_MANIFEST_DIR")
            .current_dir(self.scratch.path())
            .output()?;
        if output.status.success() {
            return Ok(None);
        }
        let mut errors = Errors { by_module: BTreeMap::new(), rest: output.status.to_string() };
        for error in json_lines(&output.stderr).iter().filter(|it| it["level"] == "error") {
            let text = |key: &str| error[key].as_str().unwrap_or_default();
            match error["spans"].as_array().into_iter().flatten().find_map(module_of) {
                Some(number) => {
                    let message = format!("{}\n{}", text("message"), text("rendered"));
                    errors.by_module.entry(number).or_default().push(message);
                }
                None => errors.rest += &format!("\n{}", text("rendered")),
            }
        }
        Ok(Some(errors))
    }
}

fn json_lines(bytes: &[u8]) -> Vec<Value> {
    bytes.split(|&it| it == b'\n').filter_map(|line| serde_json::from_slice(line).ok()).collect()
}

/// The module in which a span lies, or from which its macro was called.
fn module_of(span: &Value) -> Option<usize> {
    let file = span["file_name"].as_str()?;
    let own = file.strip_prefix('p').and_then(|it| it.strip_suffix(".rs")?.parse().ok());
    own.or_else(|| module_of(&span["expansion"]["span"]))
}
