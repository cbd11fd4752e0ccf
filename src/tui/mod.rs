pub struct Drawing {
    pub path: std::path::PathBuf,
    pub options: crate::import::ReadOptions,
    pub survey: crate::import::Survey,
    pub fault: Option<crate::Error>,
}
pub struct Start {
    pub config: crate::config::Config,
    pub crib: crate::crib::Crib,
    pub job: crate::job::Job,
    pub drawing: Option<Drawing>,
    pub chosen: Option<Vec<String>>,
}
pub fn run(_: Start) -> crate::error::Result<String> {
    Ok(String::new())
}
