use std::sync::Barrier;

use graph_oracles::{
    Budget, Cliques, Counter, Error, Kinds, Meter, Oracle, Result, Transcript, Vertex, from_fn,
};

/// Declares `kinds`, but implements only `neighbor`: vertex 0 is joined to all others.
struct Star(Kinds);

impl Oracle for Star {
    fn vertex_count(&self) -> u32 {
        10
    }

    fn kinds(&self) -> Kinds {
        self.0
    }

    fn neighbor(&self, v: Vertex, index: u32) -> Result<Option<Vertex>> {
        Ok(if v == 0 { (index < 9).then(|| index + 1) } else { (index == 0).then_some(0) })
    }
}

fn cost<T>(oracle: impl Oracle, ask: impl FnOnce(&dyn Oracle) -> Result<T>) -> (T, [u64; 3]) {
    let (inner, outer) = (Counter::new(), Counter::new());
    let answer = ask(&outer.watch(inner.watch(oracle))).unwrap();
    assert_eq!(inner.counts(), outer.counts());
    (answer, [inner.counts().degree, inner.counts().neighbor, inner.counts().pair])
}

#[test]
fn derived_queries_are_charged_as_the_queries_they_take() {
    let pairs = || from_fn(10, |u, v| u == 0 || v == 0);
    assert_eq!(cost(pairs(), |it| it.degree(0)), (9, [0, 0, 9]));
    assert_eq!(cost(pairs(), |it| it.neighbor(4, 0)), (Some(0), [0, 0, 9]));
    assert_eq!(cost(Star(Kinds::NEIGHBOR), |it| it.degree(0)), (9, [0, 10, 0]));
    assert_eq!(cost(Star(Kinds::NEIGHBOR), |it| it.adjacent(3, 0)), (true, [0, 2, 0]));
}

#[test]
fn a_batch_of_k_is_k_queries() {
    let graph = Cliques::new(10, 5).unwrap();
    assert_eq!(cost(&graph, |it| it.adjacent_batch(0, &[1, 7, 7], &mut [false; 3])).1, [0, 0, 3]);
    assert_eq!(cost(&graph, |it| it.neighbor_batch(0, 6, &mut Vec::new())).1, [0, 6, 0]);
    assert_eq!(cost(&graph, |it| it.neighbors(0, &mut Vec::new())).1, [1, 4, 0]);
}

#[test]
fn a_kind_declared_but_not_written_cannot_slip_past_the_meter() {
    let error = Counter::new().watch(Star(Kinds::ALL)).degree(0).unwrap_err();
    assert!(error.to_string().contains("promises `degree`"), "{error}");
    assert!(Star(Kinds::DEGREE).adjacent(0, 1).is_err());
}

#[test]
fn counts_and_budgets_are_exact_under_many_threads() {
    let (counter, budget, together) = (Counter::new(), Budget::new(150_000), Barrier::new(100));
    let oracle = budget.watch(counter.watch(Cliques::new(10, 5).unwrap()));
    let ask = || {
        // Every thread is counted once before any ends, so some must share a tally.
        oracle.degree(0).unwrap();
        together.wait();
        (0..2000).filter(|_| oracle.shared().unwrap().adjacent(0, 1).is_ok()).count()
    };
    let answered: usize = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..100).map(|_| scope.spawn(ask)).collect();
        threads.into_iter().map(|thread| thread.join().unwrap()).sum()
    });
    assert_eq!((answered, counter.counts().pair, counter.counts().degree), (149_900, 149_900, 100));
    assert!(matches!(oracle.degree(0), Err(Error::BudgetExhausted { limit: 150_000, .. })));
}

#[test]
fn a_budget_refuses_a_batch_whole() {
    let budget = Budget::new(2);
    let oracle = budget.watch(from_fn(10, |_, _| unreachable!("the batch was refused")));
    assert!(oracle.adjacent_batch(0, &[1, 2, 3], &mut [false; 3]).is_err());
    assert_eq!(budget.remaining(), 2);
}

#[test]
fn a_digest_ignores_order_and_batching_but_not_repeats() {
    let digest = |ask: &dyn Fn(&dyn Oracle) -> Result<()>| {
        let transcript = Transcript::digest_only();
        ask(&transcript.watch(Cliques::new(10, 5).unwrap())).unwrap();
        assert_eq!((transcript.queries(), transcript.repeats()), (None, None));
        transcript.digest()
    };
    let batched = digest(&|it| it.adjacent_batch(0, &[1, 2], &mut [false; 2]));
    assert_eq!(batched, digest(&|it| it.adjacent(2, 0).and(it.adjacent(0, 1)).map(drop)));
    assert_ne!(batched, digest(&|it| it.adjacent_batch(0, &[1, 2, 3, 3], &mut [false; 4])));
    assert_ne!(batched, digest(&|it| it.neighbor(0, 1).and(it.neighbor(0, 2)).map(drop)));
}

#[test]
fn a_transcript_is_saved_a_query_a_line() {
    let (transcript, mut saved) = (Transcript::whole(), Vec::new());
    let oracle = transcript.watch(Cliques::new(10, 3).unwrap());
    oracle.neighbors(4, &mut Vec::new()).and(oracle.adjacent(9, 2)).unwrap();
    transcript.save(&mut saved).unwrap();
    let header = format!("# transcript 1, 4 queries, digest {:032x}", transcript.digest());
    assert_eq!(
        String::from_utf8(saved).unwrap(),
        header + "\ndegree 4\nneighbor 4 0\nneighbor 4 1\npair 2 9\n"
    );
}
