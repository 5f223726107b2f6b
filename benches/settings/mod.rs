//! How long the benchmarks measure.

use std::time::Duration;

use criterion::Criterion;

/// For the many that each take milliseconds or more.
pub fn brief() -> Criterion {
    Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
}
