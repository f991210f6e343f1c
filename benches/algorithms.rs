//! Every algorithm under criterion, to see what a change does.

use criterion::Criterion;
use subcolor::oracles::{Gnp, Regular};
use subcolor::{Algorithm, Options, Oracle, Order, color};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let graphs: [(&str, &dyn Oracle); 3] = [
        ("gnp:8000:0.5", &Gnp::new(8000, 0.5, 0).unwrap()),
        ("regular:8000:4000", &Regular::new(8000, 4000).unwrap()),
        ("regular:8000:20", &Regular::new(8000, 20).unwrap()),
    ];
    for (name, graph) in graphs {
        let mut group = criterion.benchmark_group(name);
        for &algorithm in Algorithm::ALL {
            let options = match algorithm {
                Algorithm::FirstFit => Options::new().order(Order::Degree),
                _ => Options::new().algorithm(algorithm),
            };
            group.bench_function(algorithm.name(), |run| {
                run.iter(|| color(graph, &options).unwrap())
            });
        }
        group.finish();
    }
    criterion.final_summary();
}
