use crate::Desk;

#[test]
fn a_file_a_pipe_and_workers_give_the_coloring_of_apst() {
    let desk = Desk::new();
    desk.run("convert regular:900:400 g.txt").ok();
    let expected = desk.run("color g.txt --algorithm apst --seed 3 -o -").ok();
    for command in [
        "stream g.txt",
        "stream regular:900:400",
        "mpc g.txt --workers 3",
        "mpc regular:900:400 --workers 2",
    ] {
        assert_eq!(
            desk.run(&format!("{command} --max-degree 400 --seed 3 -o -")).ok(),
            expected,
            "{command}"
        );
    }
    assert_eq!(
        desk.pipe(desk.read("g.txt"), "stream - --max-degree 400 --seed 3 -o -").ok(),
        expected
    );
    let report = desk.json("stream g.txt --max-degree 400");
    assert!(
        report["passes"] == 1
            && report["edges_seen"] == 180_000
            && report["edges_kept"].as_u64() < Some(180_000)
    );
}

#[test]
fn any_labels_stream_and_verify() {
    let desk = Desk::new();
    for edges in ["1 2\n2 3\n3 1\n", "ash elm\nelm fir\nfir ash\n", "900 5\n5 70\n70 900\n"] {
        desk.write("g.txt", edges);
        desk.pipe(edges, "stream - --vertices 3 -o piped").ok();
        assert_eq!(desk.json("stream g.txt -o read")["passes"], 2);
        assert!(
            ["piped", "read"]
                .iter()
                .all(|file| desk.json(&format!("verify g.txt {file}"))["colors"] == 3)
        );
        desk.pipe(edges, "stream -").fails(2, "needs --vertices");
        desk.pipe(edges, "stream - --vertices 2")
            .fails(1, "line 2: there are more than the 2 vertices");
    }
}

#[test]
fn a_pipe_with_too_small_a_degree_still_writes_a_proper_coloring() {
    let desk = Desk::new();
    desk.run("convert cliques:10:5 g.col").ok();
    desk.pipe(desk.read("g.col"), "stream - --max-degree 2 -o out").fails(3, "4 extra colors");
    desk.run("verify g.col out").ok();
}

#[test]
fn dynamic_streams_are_read_as_text_and_as_binary() {
    let desk = Desk::new();
    let updates = [(0u8, 0u32, 1u32), (0, 1, 2), (0, 0, 2), (1, 1, 0), (0, 2, 3)];
    let text: String = updates
        .iter()
        .map(|(kind, u, v)| format!("{} {u} {v}\n", ["+", "-"][*kind as usize]))
        .collect();
    let records = updates
        .iter()
        .flat_map(|(kind, u, v)| [&[*kind][..], &u.to_le_bytes(), &v.to_le_bytes()].concat());
    desk.write("updates.txt", &text);
    desk.write(
        "updates.bin",
        Vec::from_iter([4, 0, 0, 0, 5, 0, 0, 0, 0, 0, 0, 0].into_iter().chain(records)),
    );
    let expected = desk.pipe("1 2\n0 2\n2 3\n", "stream - --vertices 4 --max-degree 3 -o -").ok();
    for file in ["updates.txt", "updates.bin"] {
        assert_eq!(desk.run(&format!("stream {file} --dynamic -o -")).ok(), expected);
        desk.pipe(&expected, &format!("verify {file} -")).ok();
        desk.run(&format!("stream {file}")).fails(2, "pass --dynamic");
    }
    desk.pipe(&text, "stream - --dynamic --vertices 4").fails(2, "needs --max-degree");
    desk.pipe("+ a b\n- b c\n", "stream - --dynamic --vertices 3 --max-degree 1")
        .fails(1, "between \"b\" and \"c\" that is not there");
}

#[test]
fn shards_report_only_their_own_ids_and_must_agree_on_numbering() {
    let desk = Desk::new();
    desk.write("a.txt", "10 20\n20 7\n");
    desk.write("b.col", "p edge 21 1\ne 1 2\n");
    assert_eq!(desk.json("mpc a.txt --workers 2 -o out")["vertices"], 3);
    desk.run("verify a.txt out").ok();
    desk.run("mpc a.txt b.col --workers 2").fails(1, "number their vertices");
    desk.pipe("ash elm\nelm fir\n", "mpc - --workers 2")
        .fails(1, "line 1: \"ash\" is not a numeric id");
}
