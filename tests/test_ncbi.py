"""Downloads, from a server on loopback that fails in the ways that real ones do."""

import io
import random
import threading
import time
import zipfile
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

import pytest

from spantig import InputError
from spantig.formats.sequences import read_genome
from spantig.ncbi import client
from spantig.ncbi.accessions import parse_accessions
from spantig.ncbi.cache import cached_genome

from genomes import genbank, random_dna

BASES = random_dna(random.Random(1), 3000)
RECORD = genbank("NC_000001.2", BASES)
ASSEMBLY = "GCF_000000001.1"


def package(records):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        file.writestr("README.md", "NCBI Datasets")
        if records:
            file.writestr(f"ncbi_dataset/data/{ASSEMBLY}/genomic.gbff", records)
    return content.getvalue()


PACKAGE = package(RECORD + genbank("NC_000002.1", BASES[:500], "linear"))
PROXY = b"Error: CEFetchPApplication::proxy_stream(): "
UNKNOWN = PROXY + b"Error: " + " ".join("Failed to retrieve sequence: NC_000001").encode()
PASSING_FAULTS = {
    "server error": (502, b"Bad gateway", {}),
    "too many requests": (429, b'{"error":"API rate limit exceeded"}', {}),
    "server error within a 400": (400, PROXY + b"<html><title>502 Bad Gateway</title>", {}),
    "timeout within a 400": (400, b"<ERROR>Empty Response. Status: Timeout</ERROR>", {}),
    "bare 400": (400, b"", {}),
    "empty": (200, b"", {}),
    "error page": (200, b"<html>Error: resource temporarily unavailable</html>", {}),
    "cut, with a length": (200, RECORD[:2000], {"Content-Length": len(RECORD)}),
    "cut, with no length": (200, RECORD[:2000], {}),
    "cut in a chunk": (200, b"fff\r\n" + RECORD[:2000], {"Transfer-Encoding": "chunked"}),
    "lines lost": (200, RECORD[:1000].rpartition(b"\n")[0] + b"\n//\n", {}),
    "no reply": (None, b"", {}),
}


@pytest.fixture
def server(tmp_path, monkeypatch):
    """It gives its `replies` in turn, then the last for ever, and notes the `requests`."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            form = dict(
                parse_qsl(self.rfile.read(int(self.headers["Content-Length"] or 0)).decode())
            )
            own.requests.append((time.monotonic(), self.path, form, self.headers))
            status, body, headers = own.replies[min(len(own.requests), len(own.replies)) - 1]
            if status:
                self.send_response(status)
                for header in headers.items():
                    self.send_header(*header)
                self.end_headers()
                self.wfile.write(body(form) if callable(body) else body)

        do_POST = do_GET  # noqa: N815

        def log_message(self, *_):
            pass

    own = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    own.requests, own.replies = [], [(200, RECORD, {})]
    own.url = f"http://127.0.0.1:{own.server_port}"
    own.client = client.Client(tmp_path / "cache", own.url, own.url, "me@example.org")
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("NCBI_API_KEY", raising=False)
    monkeypatch.setattr(client, "_PAUSES", (0, 0))
    threading.Thread(target=own.serve_forever, args=(0.01,), daemon=True).start()
    yield own
    own.shutdown()
    own.server_close()


def cached_files(server):
    return sorted(path.name for path in server.client.cache.iterdir() if path.name != ".turn")


@pytest.mark.parametrize(
    "text",
    [
        "NC_008253.1",
        "u00096",
        "CP000247.1",
        "NZ_CP012345.1",
        "NW_003214508.1",
        "JAAXYZ010000001",
        ASSEMBLY,
    ],
)
def test_accessions_are_told_from_paths(text):
    assert parse_accessions(f"{text}, {text}") == [text.upper()] * 2
    assert parse_accessions(f"{text}.fa") == parse_accessions(f"data/{text}") == []


@pytest.mark.parametrize("fault", PASSING_FAULTS)
def test_a_passing_fault_is_retried(server, fault):
    server.replies.insert(0, PASSING_FAULTS[fault])
    genome = read_genome(cached_genome("NC_000001", server.client))
    assert (genome.names, list(genome), genome.circular.all()) == (
        ["NC_000001.2"],
        [BASES.encode()],
        True,
    )
    assert len(server.requests) == 2


@pytest.mark.parametrize(
    ("accession", "reply", "cause", "requests"),
    [
        ("NC_000001", PASSING_FAULTS["empty"], "failed 3 times.*empty", 3),
        ("NC_000001", PASSING_FAULTS["cut, with no length"], "ends inside a GenBank record", 3),
        ("NC_000001", (400, b"Failed to understand id", {}), "Check the spelling", 1),
        ("NC_000001", (400, UNKNOWN, {}), "Check the spelling", 1),
        ("NC_000001", (400, UNKNOWN.replace(b" ", b"+"), {}), "Check the spelling", 1),
        ("NC_000001", (200, UNKNOWN, {}), "Check the spelling", 1),
        ("NC_000001", PASSING_FAULTS["server error within a 400"], "502 Bad.*Try later", 3),
        ("NC_000001", (400, b'{"error":"API key invalid"}', {}), "Correct NCBI_API_KEY", 1),
        ("NC_000001", (403, b"Forbidden", {}), "status 403.*NCBI's address", 1),
        ("NC_000001.1", (200, RECORD, {}), "NCBI answers with NC_000001.2", 1),
        (ASSEMBLY, (200, package(b""), {}), "no one genome by this name", 1),
    ],
)
def test_a_lasting_fault_has_its_cause_and_leaves_nothing(
    server, accession, reply, cause, requests
):
    server.replies = [reply]
    with pytest.raises(InputError, match=f"{accession}: .*{cause}"):
        cached_genome(accession, server.client)
    assert (len(server.requests), cached_files(server)) == (requests, [])


def test_an_assembly_comes_whole_from_its_package(server):
    server.replies = [
        (200, PACKAGE[:-30], {}),
        (200, PACKAGE.replace(b" a", b" c", 9), {}),
        (200, PACKAGE, {}),
    ]
    genome = read_genome(cached_genome(ASSEMBLY, server.client))
    assert (list(genome), genome.circular.tolist()) == (
        [BASES.encode(), BASES[:500].encode()],
        [True, False],
    )
    assert (
        server.requests[2][1]
        == f"/genome/accession/{ASSEMBLY}/download?include_annotation_type=GENOME_GBFF"
    )


def test_the_cache_is_used_while_it_is_whole(server):
    path = cached_genome("NC_000001.2", server.client)
    content = path.read_bytes()
    cached_genome("NC_000001.2", server.client)
    assert len(server.requests) == 1
    path.write_bytes(content[:-9])
    assert (cached_genome("NC_000001.2", server.client).read_bytes(), len(server.requests)) == (
        content,
        2,
    )


def test_simultaneous_downloads_keep_to_three_requests_a_second(server):
    server.replies = [(200, lambda form: genbank(f"{form['id']}.1", BASES), {})]
    with ThreadPoolExecutor(7) as pool:
        list(pool.map(lambda n: cached_genome(f"NC_00000{n}", server.client), range(7)))
    times = sorted(request[0] for request in server.requests)
    assert times[-1] - times[0] >= 2


def test_the_server_may_ask_for_a_pause(server):
    server.replies.insert(0, (429, b"", {"Retry-After": 1}))
    cached_genome("NC_000001", server.client)
    assert server.requests[1][0] - server.requests[0][0] >= 1


def test_the_key_is_sent_but_never_shown(server, monkeypatch, caplog):
    caplog.set_level("DEBUG")
    monkeypatch.setenv("NCBI_API_KEY", "made-up-key")
    server.replies = [PASSING_FAULTS["no reply"], (429, b'{"api-key":"made-up-key"}', {})]
    with pytest.raises(InputError) as refusal:
        cached_genome("NC_000001", server.client)
    assert "made-up-key" not in f"{refusal.value}{caplog.text}"
    sent = {"db": "nuccore", "tool": "spantig", "email": "me@example.org", "api_key": "made-up-key"}
    assert server.requests[0][2].items() >= sent.items()


def test_a_project_downloads_its_reference_once(server, project):
    server.replies = [
        (
            200,
            lambda form: genbank(f"{form['id']}.1", BASES[:: 1 if form["id"][-1] == "1" else -1]),
            {},
        )
    ]
    project.configure(
        ncbi={"eutils_url": server.url, "datasets_url": server.url, "email": "me@example.org"}
    )
    project.sheet("samples", {"sample": "a", "reference": "NC_000001 + NC_000002"})
    project.run()
    genome = read_genome(project.results / "download/a/reference.fasta.gz")
    assert (genome.names, genome.circular.all()) == (["NC_000001.1", "NC_000002.1"], True)
    assert "me@example.org" not in (project.results / "report.html").read_text()
    project.run("--", "--forcerun", "download", "--until", "download")
    assert (project.jobs()["download"], len(server.requests)) == (1, 2)
