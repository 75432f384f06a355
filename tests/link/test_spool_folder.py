import os
import stat

import pytest

from fanfold.link.emulated import job_path, print_to_pdf
from fanfold.link.failures import PortUnusable
from tests.support.paper import settings


def print_for(user, folder, queue="q"):
    path = job_path(folder, user, queue, "7")
    print_to_pdf([b"page"], path, user, *settings("la75"))
    return path


def test_a_job_is_readable_by_its_user_alone(tmp_path):
    path = print_for("daemon", tmp_path / "spool")
    assert path == tmp_path / "spool/daemon/q-7.pdf"
    assert [stat.S_IMODE(p.stat().st_mode) for p in (path, *path.parents[:2])] == [
        0o600,
        0o700,
        0o755,
    ]
    assert (
        path.owner() == path.parent.owner() == ("daemon" if os.geteuid() == 0 else tmp_path.owner())
    )


@pytest.mark.parametrize("name", ["../../escape", "/etc", "..", "", "a\nb\x1b", "x" * 400])
def test_no_name_steers_where_it_writes(name, tmp_path):
    print_for(name, tmp_path / "a/b/spool", queue=name)
    [written] = (path for path in tmp_path.rglob("*") if path.is_file())
    assert written.parent.parent == tmp_path / "a/b/spool"


def test_a_link_in_the_place_of_the_file_is_not_followed(tmp_path):
    (tmp_path / "precious").write_text("kept")
    path = print_for("daemon", tmp_path / "spool")
    path.unlink()
    path.symlink_to(tmp_path / "precious")
    print_for("daemon", tmp_path / "spool")
    assert ((tmp_path / "precious").read_text(), path.is_symlink()) == ("kept", False)


@pytest.mark.parametrize("link", ["shared/daemon", "shared/spool"])
def test_a_link_that_a_user_could_have_made_is_refused(link, tmp_path):
    (tmp_path / "shared").mkdir()
    (tmp_path / "shared").chmod(0o1777)
    (tmp_path / "target").mkdir()
    (tmp_path / link).symlink_to(tmp_path / "target")
    with pytest.raises(PortUnusable, match="it is a link"):
        print_for("daemon", tmp_path / link.removesuffix("/daemon"))
    assert not list((tmp_path / "target").iterdir())


def test_the_systems_own_link_is_followed(tmp_path):
    (tmp_path / "disk").mkdir()
    (tmp_path / "spool").symlink_to(tmp_path / "disk")
    print_for("daemon", tmp_path / "spool")
    assert (tmp_path / "disk/daemon/q-7.pdf").exists()


def test_an_older_job_with_the_same_number_is_kept(tmp_path):
    print_for("daemon", tmp_path)
    assert sorted(p.name for p in print_for("daemon", tmp_path).parent.iterdir()) == [
        "q-7.pdf",
        "q-7~1.pdf",
    ]
