//! Games as text.

use crate::measure::*;
use crate::models::*;
use clockplay::ExportFormat;

#[test]
fn every_format() {
    let _alone = alone();
    let formats = [
        (ExportFormat::Prism, 24_000),
        (ExportFormat::Explicit, 50_000),
        (ExportFormat::PrismExplicit, 50_000),
        (ExportFormat::Dot, 14_000),
    ];
    for (format, states) in formats {
        assert_keeps_to_memory(&maze(states).property("<<a>>Rmin=? [ F s<0 ]"), |request| {
            let export = clockplay::export(request, format);
            assert!(export.errors.iter().all(|error| error.code == "memory-limit"), "{:?}", export.errors);
            export.errors.is_empty()
        });
    }
}
