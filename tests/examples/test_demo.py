import shutil
import stat

from railstitch.cli import demo
from railstitch.examples import DEMO
from railstitch.formats.corridor import read_corridor, write_corridor
from railstitch.synthetic.corridor import generate
from railstitch.synthetic.scenarios import DEMO_SEED


def contents(folder):
    return {f.relative_to(folder): f.read_text() for f in folder.rglob("*") if f.is_file()}


def test_the_packaged_demo_is_what_the_generator_gives_for_its_seed(tmp_path):
    generated = generate(seed=DEMO_SEED)
    write_corridor(generated, tmp_path / "generated")

    demo.copy_demo(tmp_path / "out")

    assert contents(tmp_path / "out" / "corridor") == contents(tmp_path / "generated")
    assert read_corridor(tmp_path / "out" / "corridor") == generated
    assert "Synthetic" in generated.chart.name


def test_a_copy_from_a_read_only_install_can_be_edited(tmp_path, monkeypatch):
    install = tmp_path / "install"
    shutil.copytree(DEMO, install / "demo")
    for path in install.rglob("*"):
        path.chmod(0o555 if path.is_dir() else 0o444)
    monkeypatch.setattr(demo, "DEMO", install / "demo")

    copy = demo.copy_demo(tmp_path / "out")

    assert contents(copy) == contents(install / "demo")
    assert all(path.stat().st_mode & stat.S_IWUSR for path in copy.rglob("*"))
