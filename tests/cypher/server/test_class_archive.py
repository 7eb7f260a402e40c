"""The class-data archive, with real JVMs. Each test keeps its archives in a folder of its own."""

import os
import shutil
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from tests.cypher.server.test_managed import Notes, run_query
from tests.waiting import wait_until
from workbench_cypher.errors import ServerError
from workbench_cypher.server import class_archive, class_archive_builder, configuration
from workbench_cypher.server.class_archive import ClassArchive
from workbench_cypher.server.class_path import class_path
from workbench_cypher.server.jars import neo4j_jars
from workbench_cypher.server.managed import ManagedServer
from workbench_cypher.server.memory import GIB
from workbench_cypher.server.toolchain import environment, find_java

SMALL = {"heap": "256m", "page_cache": "32m"}
QUERY_CLASS = "org/neo4j/cypher/internal/compiler/planner/logical/idp/IDPSolver"


@pytest.fixture(autouse=True)
def archives(tmp_path, monkeypatch):
    folder = tmp_path / "Zoë's archives"
    folder.mkdir()
    monkeypatch.setattr(class_archive, "cache_folder", lambda: folder)
    return folder


@pytest.fixture
def notes():
    return Notes()


@pytest.fixture
def servers(tmp_path, notes):
    both = [ManagedServer(tmp_path / name, notes) for name in ("one", "other")]
    yield both
    for server in both:
        server.stop()


@pytest.fixture
def jar(tmp_path, monkeypatch):
    """A copy of one small jar, which is the whole class path of the builder."""
    (original,) = neo4j_jars().glob("*picocli-*.jar")
    monkeypatch.setenv("CLASSPATH", copy := str(shutil.copy(original, tmp_path)))
    return Path(copy)


def server_archive():
    return ClassArchive(find_java(), class_path(neo4j_jars()), GIB).entry


def build_from(archive, text, server_options=()):
    (option,) = archive.jvm_options()
    class_list = Path(option.removeprefix("-XX:DumpLoadedClassList="))
    class_list.write_text(text)
    java, no_server = str(find_java().program), 2**22 + 1
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "nice", lambda _: None)
        class_archive_builder.main(
            str(class_list), str(no_server), java, "-XX:+UseCompressedOops", *server_options
        )


def test_the_class_path_has_every_class_of_neo4j_and_no_signature():
    jars = neo4j_jars()
    listed = class_path(jars)
    (left_out,) = {jar.name for jar in jars.glob("*.jar")} - {jar.name for jar in listed}
    with zipfile.ZipFile(jars / left_out) as browser:
        assert not [name for name in browser.namelist() if name.endswith(".class")]
    copies = [jar for jar in listed if jar.parent != jars]
    assert copies
    for copy in copies:
        with zipfile.ZipFile(copy) as unsigned, zipfile.ZipFile(jars / copy.name) as signed:
            ours, theirs = ({(i.filename, i.CRC) for i in z.infolist()} for z in (unsigned, signed))
            assert {Path(name).suffix for name, _ in theirs - ours} == {".MF", ".SF", ".RSA"}
            assert [name for name, _ in ours - theirs] == ["META-INF/MANIFEST.MF"]


def test_another_jdk_jar_or_pointer_size_gets_another_archive(jar):
    java = find_java()
    first = ClassArchive(java, [jar], GIB).entry
    assert ClassArchive(java, [jar], 31 * GIB).entry == first
    assert ClassArchive(java, [jar], 32 * GIB).entry != first
    assert ClassArchive(replace(java, version="99"), [jar], GIB).entry != first
    os.utime(jar, (1, 1))
    assert ClassArchive(java, [jar], GIB).entry != first


def test_an_untidy_list_makes_an_archive_that_the_jvm_uses_until_a_byte_changes(jar):
    archive = ClassArchive(find_java(), [jar], GIB)
    too_long = "@lambda-proxy " + "x" * 5000
    of_plugin = "a/Procedure id: 7 super: 1 source: /no/plugin.jar"
    build_from(archive, f"picocli/AutoComplete\n{too_long}\n{of_plugin}\n{QUERY_CLASS}\n@lamb")
    assert {file.name for file in archive.entry.folder.iterdir()} <= {"classes.jsa", "build.lock"}

    def run():
        command = [find_java().program, *archive.jvm_options(), "-verbose:class"]
        command += ["picocli.AutoComplete", "--help"]
        return subprocess.run(command, env=environment([jar]), capture_output=True, text=True)

    assert "picocli.AutoComplete source: shared objects file" in run().stdout
    content = bytearray(archive.entry.archive.read_bytes())
    content[len(content) // 4] ^= 1
    archive.entry.archive.unlink()
    archive.entry.archive.write_bytes(content)
    refused = run()
    assert refused.returncode == 1
    assert "Checksum verification failed" in refused.stdout + refused.stderr


def test_a_server_that_ran_no_query_leaves_the_archive_to_the_next(jar):
    archive = ClassArchive(find_java(), [jar], GIB)
    build_from(archive, "picocli/AutoComplete\n")
    assert "DumpLoadedClassList" in archive.jvm_options()[0]


def test_an_archive_that_the_server_would_refuse_is_reported_and_tried_a_day_later(jar, notes):
    archive = ClassArchive(find_java(), [jar], GIB, notes)
    build_from(archive, f"{QUERY_CLASS}\n", ["-XX:ObjectAlignmentInBytes=16"])
    assert archive.jvm_options() == []
    assert str(archive.entry.failure_log) in notes.text
    assert "ObjectAlignmentInBytes of 8" in archive.entry.failure_log.read_text()
    yesterday = archive.entry.failure_log.stat().st_mtime - 86_401
    os.utime(archive.entry.failure_log, (yesterday, yesterday))
    assert "DumpLoadedClassList" in archive.jvm_options()[0]


def test_a_damaged_archive_is_discarded_but_not_for_another_fault(servers, notes, monkeypatch):
    entry = server_archive()
    entry.folder.mkdir()
    entry.archive.write_bytes(b"damaged" * 1000)
    with monkeypatch.context() as patch:
        patch.setattr(configuration, "jvm_options", lambda _: ["-XX:+NoSuchOption"])
        with pytest.raises(ServerError, match="NoSuchOption"):
            servers[0].start(**SMALL)
    assert entry.archive.exists()
    servers[0].start(**SMALL)
    assert servers[0].status().ready
    assert "Java refused the class-data archive" in notes.text
    assert not entry.archive.exists()


@pytest.mark.slow
def test_two_first_starts_leave_one_archive_for_all_homes(servers, notes, archives):
    with ThreadPoolExecutor() as pool:
        addresses = list(pool.map(lambda server: server.start(**SMALL), servers))
    for server, address in zip(servers, addresses, strict=True):
        run_query(address, "CREATE (:Kept)-[:BY]->(:Home)")
        run_query(address, "MATCH (:Kept)-->(h) RETURN count(h)")
        server.stop()
    entry = server_archive()
    wait_until(lambda: entry.archive.exists() and not list(entry.folder.glob("*.classlist")), 900)
    assert list(archives.iterdir()) == [entry.folder]

    for server in servers:
        assert run_query(server.start(), "MATCH (n:Kept) RETURN count(n)") == [1]
        mapped = {region.path for region in psutil.Process(server.status().pid).memory_maps()}
        assert str(entry.archive) in mapped
        server.stop()
    assert "slower" not in notes.text

    entry.archive.chmod(0o600)
    os.truncate(entry.archive, entry.archive.stat().st_size // 2)
    assert run_query(servers[0].start(), "MATCH (n:Kept) RETURN count(n)") == [1]
    assert "Java refused the class-data archive" in notes.text
