//! What a chip has written to its trace.

use serde_json::Value;
use tempfile::TempDir;

pub struct Trace(TempDir);

impl Trace {
    pub fn new() -> Trace {
        Trace(TempDir::new().unwrap())
    }

    /// The option that has a chip write this trace.
    pub fn option(&self) -> String {
        format!("trace={}", self.0.path().join("trace.jsonl").display())
    }

    /// The values of these keys, from each line that has them all. The chip must have finished.
    pub fn lines(&self, keys: &[&str]) -> Vec<String> {
        let text = std::fs::read_to_string(self.0.path().join("trace.jsonl")).unwrap();
        let values = |line: &str| {
            let line: Value = serde_json::from_str(line).unwrap();
            let values: Option<Vec<_>> = keys.iter().map(|key| line.get(key).map(show)).collect();
            values.map(|values| values.join(" "))
        };
        text.lines().filter_map(values).collect()
    }
}

/// Numbers are in hexadecimal.
fn show(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => format!("{:X}", number.as_u64().unwrap()),
        Value::Array(items) => {
            format!("[{}]", items.iter().map(show).collect::<Vec<_>>().join(" "))
        }
        other => other.to_string(),
    }
}
