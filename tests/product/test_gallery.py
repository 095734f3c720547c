"""The gallery of published figures."""

from pathlib import Path

from retroplot.figures import exhibits, published


def test_every_published_figure_and_table(golden):
    shown = exhibits()
    assert [check for exhibit in shown for check in exhibit.checks if not check.is_met] == []
    assert len(shown) == 17
    for exhibit in shown:
        golden.check(*exhibit.file)


def test_figures_exits_1_when_a_published_value_is_missed(cli, monkeypatch):
    true_text = published.published_text
    monkeypatch.setattr(
        published, "published_text", lambda name: true_text(name).replace("1.033885", "1.033895")
    )
    assert "lawson-table" in cli("figures", status=1).stderr
    assert Path("figures-out/index.html").read_text().count('class="missed"') == 1
