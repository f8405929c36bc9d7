"""One Spark session for all tests: in a local JVM, or through a Spark Connect server."""

import contextlib
import os
import signal
import socket
import subprocess
import time
from pathlib import Path
from xml.etree import ElementTree

import pyspark
import pytest
from pyspark.sql import SparkSession

ROOT = Path(__file__).resolve().parents[2]
IS_SPARK_4 = pyspark.__version__.startswith("4")
SETTINGS = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.shuffle.partitions": "2",
    "spark.sql.session.timeZone": "UTC",
    # These JVMs end before the optimizing compiler would repay its cost.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m",
}

os.environ.update(SPARK_LOCAL_IP="127.0.0.1", SPARK_LOCAL_HOSTNAME="localhost")


def pytest_addoption(parser):
    parser.addoption("--connect", action="store_true", help="go through Spark Connect")


@pytest.fixture(scope="session")
def is_connect(request):
    return request.config.getoption("--connect")


@pytest.fixture(scope="session")
def bundle():
    version = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")
    line = "4_2.13" if IS_SPARK_4 else "3.5_2.12"
    return ROOT / f"connector/target/massmap-spark-{line}-{version}-bundle.jar"


@pytest.fixture(scope="session")
def home(tmp_path_factory):
    """The working directory of the session, whose settings all other Sparks get too."""
    folder = tmp_path_factory.mktemp("spark")
    (folder / "spark-defaults.conf").write_text("".join(f"{k} {v}\n" for k, v in SETTINGS.items()))
    os.environ.update(SPARK_CONF_DIR=str(folder), TMPDIR=str(folder))
    with contextlib.chdir(folder):
        yield folder


@pytest.fixture(scope="session")
def spark(is_connect, bundle, home):
    builder = SparkSession.builder
    with contextlib.ExitStack() as stack:
        if is_connect:
            os.environ["SPARK_REMOTE"] = stack.enter_context(connect_server(bundle, home))
        else:
            builder = builder.master("local[2]").config("spark.jars", str(bundle))
        if not IS_SPARK_4:
            builder = builder.config("spark.sql.extensions", "io.massmap.spark.MassMapExtensions")
        session = builder.getOrCreate()
        yield session
        session.stop()


@contextlib.contextmanager
def connect_server(bundle, home):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [
        *("spark-submit", "--master", "local[2]", "--jars", bundle),
        *("--conf", "spark.connect.grpc.binding.address=127.0.0.1"),
        *("--conf", f"spark.connect.grpc.binding.port={port}"),
        *("--class", "org.apache.spark.sql.connect.service.SparkConnectServer"),
    ]
    log = home / "server.log"
    with (
        log.open("w") as out,
        subprocess.Popen(command, stdout=out, stderr=out, start_new_session=True) as server,
    ):
        try:
            deadline = time.monotonic() + 180
            while not is_listening(port):
                if server.poll() is not None or time.monotonic() > deadline:
                    pytest.fail(f"The Spark Connect server did not start:\n{log.read_text()}")
                time.sleep(0.2)
            yield f"sc://127.0.0.1:{port}"
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(server.pid, signal.SIGTERM)


def is_listening(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def path(tmp_path):
    return str(tmp_path / "table")
