"""The code of docs/tutorial.md. Run it by: spark-submit --jars BUNDLE quickstart.py"""

import tempfile

from pyspark.sql import SparkSession
from pyspark.sql import functions as F

spark = (
    SparkSession.builder.config("spark.log.level", "WARN")
    # Only PySpark 3.5 needs this line.
    .config("spark.sql.extensions", "io.massmap.spark.MassMapExtensions")
    .getOrCreate()
)
root = tempfile.mkdtemp(prefix="massmap-")
path = f"{root}/customers"

# 1. Export a table
rows = spark.range(1_000_000).selectExpr(
    "id", "concat('Customer ', id) AS name", "IF(id % 10 = 0, 'business', 'retail') AS segment"
)
rows.write.format("massmap").option("key", "id").option("layout", "packed").save(path)

customers = spark.read.format("massmap").load(path)
customers.where("id = 42").show()

# 2. Join against it
orders = spark.range(5_000_000).selectExpr("id * 7 % 1000000 AS customer", "id % 100 AS amount")
joined = orders.join(customers, orders["customer"] == customers["id"])
joined.groupBy("segment").agg(F.sum("amount").alias("total")).orderBy("segment").show()

# 3. Look at the plan
joined.explain()

# 4. Upsert
changes = spark.createDataFrame(
    [(42, "Alpine Tools", "business"), (1_000_000, "Harbour Foods", "retail")], customers.schema
)
changes.write.format("massmap").mode("append").save(path)

customers = spark.read.format("massmap").load(path)
customers.where("id IN (42, 1000000)").orderBy("id").show()

# 5. Look up a range
rows = spark.createDataFrame(
    [(0, 9, "small"), (10, 89, "medium"), (90, 99, "large")], "lo long, hi long, band string"
)
rows.write.format("massmap").option("range", "lo,hi").save(f"{root}/bands")

bands = spark.read.format("massmap").load(f"{root}/bands")
banded = orders.join(bands, orders["amount"].between(bands["lo"], bands["hi"]))
banded.groupBy("band").count().orderBy("band").show()

# 6. Maintain the table
spark.sql(f"CALL massmap.compact('{path}')")
history = spark.read.format("massmap").option("history", "true").load(path)
history.select("version", "operation", "stored_rows").show()
