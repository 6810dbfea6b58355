"""A real Spark Connect server in a process of its own, on 127.0.0.1."""

import os
import socket
import subprocess
import time
from pathlib import Path

import pyspark
import pytest
from pyspark.sql import SparkSession

import coppice

MOUNT = "spark.hadoop.fs.viewfs.mounttable.tests.link."


@pytest.fixture(scope="session")
def spark(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = {
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": port,
        # So small that the server moves models to its disk, and reads them back.
        "spark.connect.session.connectML.mlCache.memoryControl.maxInMemorySize": "4m",
        # The default file system is not that disk, and has only the tests' own folders.
        "spark.hadoop.fs.defaultFS": "viewfs://tests/",
        **{f"{MOUNT}{shown}": shown.as_uri() for shown in (root, tmp_path_factory.getbasetemp())},
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": 2,
    }
    command = [Path(pyspark.__path__[0], "bin/spark-submit"), "--master", "local[2]"]
    command += ["--jars", coppice.jar_path(), "--driver-java-options", "-XX:TieredStopAtLevel=1"]
    command += [f"--conf={name}={value}" for name, value in settings.items()]
    command += ["--class", "org.apache.spark.sql.connect.service.SparkConnectServer"]
    with open(folder / "log", "w") as log:
        server = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=os.environ)
    try:
        while "Spark Connect server started" not in (folder / "log").read_text():
            assert server.poll() is None, (folder / "log").read_text()
            time.sleep(0.2)
        session = SparkSession.builder.remote(f"sc://127.0.0.1:{port}").getOrCreate()
        yield session
        session.stop()
    finally:
        server.terminate()
        server.wait()
