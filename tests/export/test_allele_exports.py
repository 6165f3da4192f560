"""Trees, pictures and commands of the alleles model."""

import json

import dendropy
import numpy as np
import pytest
import tskit

from moran_engine import Alleles, haplotypes, sample, save, simulate
from moran_gui import draw
from moran_gui.cli import main

MODEL = Alleles(7, 0.4)


def exported(folder, run, name, *flags):
    save(run, folder / "run.moran")
    assert main(["export", str(folder / "run.moran"), "-o", str(folder / name), *flags]) == 0
    return folder / name


@pytest.mark.parametrize("duration", [None, 0.8, 30])
@pytest.mark.parametrize("positions", [(1, 2, 3, 4, 5, 6, 7), (2, 5, 6)])
@pytest.mark.parametrize("seed", range(3))
def test_tskit_finds_the_same_haplotypes_and_spectrum(tmp_path, seed, positions, duration):
    run = simulate(MODEL, seed, duration=duration)
    trees = tskit.load(exported(tmp_path, run, "a.trees", "--of", ",".join(map(str, positions))))
    sites = haplotypes(run, positions)
    assert [*trees.haplotypes()] == ["".join(map(str, row)) for row in sites.table.tolist()]
    spectrum = trees.allele_frequency_spectrum(polarised=True, span_normalise=False)
    assert spectrum[1:-1].tolist() == sites.spectrum.tolist()
    assert [one.metadata["allele"] for one in trees.mutations()] == sites.alleles.tolist()
    assert len({*trees.haplotypes()}) == len({run.final[position - 1] for position in positions})


def test_a_sample_without_a_common_ancestor_is_one_tree_on_request(tmp_path, capsys):
    run = simulate(MODEL, 1, duration=0.8)
    assert exported(tmp_path, run, "several.nwk").read_text().count(";") > 1
    assert "--one-tree joins them" in capsys.readouterr().out
    path = exported(tmp_path, run, "one.nwk", "--one-tree")
    assert capsys.readouterr().err == ""
    tree = dendropy.Tree.get(path=path, schema="newick")
    assert sorted(leaf.taxon.label for leaf in tree.leaf_nodes()) == [*"1234567"]
    np.testing.assert_allclose([leaf.distance_from_root() for leaf in tree.leaf_nodes()], 0.8)


@pytest.mark.parametrize("time", ["down", "right"])
@pytest.mark.parametrize("style", ["paper", "dark"])
def test_a_figure_of_the_coalescent_names_each_mutation_on_the_tree_and_in_the_table(
    tmp_path, time, style
):
    run = simulate(Alleles(5, 0.2), 6)
    draw(run, view="coalescent", time=time, style=style, size="page").save(tmp_path / "a.svg")
    text, alleles = (tmp_path / "a.svg").read_text(), haplotypes(run).alleles.tolist()
    assert alleles
    assert all(text.count(f">{allele}<") >= 2 for allele in alleles)


def test_the_commands_give_the_keys_of_the_manual(tmp_path, capsys):
    def answer(words):
        assert main([*words.split(), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    flags = "--model alleles -N 4 --theta 2"
    laws = answer(f"theory {flags}")
    assert laws["allele_count"] == pytest.approx([6 / 60, 22 / 60, 24 / 60, 8 / 60])
    assert (laws["site_spectrum"], laws["mean_time"]) == ([2, 1, 2 / 3], 3)
    counted, tally = answer(f"sample {flags} --runs 50 --seed 1"), sample(Alleles(4, 0.5), 50, 1)
    assert counted["allele_count"] == tally.allele_count.tolist()
    assert counted["site_spectrum"] == tally.site_spectrum.tolist()
    assert counted["mean_time"] == tally.mean_time
    answer(f"simulate {flags} --seed 1 -o {tmp_path / 'a.moran'}")
    seen, run = answer(f"inspect {tmp_path / 'a.moran'}"), simulate(Alleles(4, 0.5), 1)
    assert (seen["final"], seen["duration"]) == (list(run.final), run.duration)
    assert {(mark["kind"], mark["silent"]) for mark in seen["mutations"]} == {("mutation", False)}
    for words in (f"theory {flags}", f"sample {flags} --runs 9", f"inspect {tmp_path / 'a.moran'}"):
        assert main(words.split()) == 0
        assert "nan" not in capsys.readouterr().out
    assert main(["theory", *flags.split(), "-s", "1"]) == 2
    assert "no selection strength" in capsys.readouterr().err
