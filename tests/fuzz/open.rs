//! What the targets share.

/// Reads the bytes as a part of this format. Any answer will do, if it comes without a panic.
pub fn open(bytes: &[u8], extension: &str) {
    let path = std::env::temp_dir().join(format!("millpick-fuzz-{}.{extension}", std::process::id()));
    std::fs::write(&path, bytes).expect("a temporary file");
    _ = millpick::Job::open(&path, "sample:paper-tools");
}
