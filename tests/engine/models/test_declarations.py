"""A model that lacks something says so, rather than passing for another."""

from dataclasses import dataclass

import pytest

from moran_engine import Labelled, TwoType, sample
from moran_engine.models import Model, States


def test_a_named_model_must_declare_its_rule():
    with pytest.raises(TypeError, match="must declare `rule`"):

        class Vague(Model):
            name = "vague"
            states = States.TYPES


def test_a_model_with_another_rule_does_not_inherit_the_laws():
    with pytest.raises(TypeError, match="its own `laws`"):

        class Heir(TwoType):
            rule = Labelled.rule


def test_a_model_with_another_rule_is_not_tallied_by_the_labelled_loop():
    @dataclass(frozen=True)
    class Heir(Labelled):
        rule = TwoType.rule
        laws = None

    with pytest.raises(TypeError, match="its own `play`"):
        sample(Heir(4, 0.5), 10, seed=1)
