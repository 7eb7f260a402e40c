package org.graphworkbench.offline;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZonedDateTime;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.graphworkbench.offline.Manifest.MetadataNode;
import org.graphworkbench.offline.Manifest.SchemaRule;
import org.neo4j.batchimport.api.Configuration;
import org.neo4j.batchimport.api.IndexConfig;
import org.neo4j.batchimport.api.Monitor;
import org.neo4j.batchimport.api.input.Collector;
import org.neo4j.batchimport.api.input.Input;
import org.neo4j.configuration.Config;
import org.neo4j.configuration.GraphDatabaseSettings;
import org.neo4j.dbms.api.DatabaseManagementService;
import org.neo4j.dbms.api.DatabaseManagementServiceBuilder;
import org.neo4j.graphdb.GraphDatabaseService;
import org.neo4j.graphdb.Label;
import org.neo4j.graphdb.Node;
import org.neo4j.graphdb.Transaction;
import org.neo4j.internal.batchimport.DefaultAdditionalIds;
import org.neo4j.io.fs.DefaultFileSystemAbstraction;
import org.neo4j.io.fs.FileSystemAbstraction;
import org.neo4j.io.layout.DatabaseLayout;
import org.neo4j.io.layout.Neo4jLayout;
import org.neo4j.io.layout.recordstorage.RecordDatabaseLayout;
import org.neo4j.io.pagecache.context.CursorContextFactory;
import org.neo4j.io.pagecache.tracing.PageCacheTracer;
import org.neo4j.kernel.impl.index.schema.IndexImporterFactoryImpl;
import org.neo4j.kernel.impl.scheduler.JobSchedulerFactory;
import org.neo4j.kernel.impl.transaction.log.files.TransactionLogInitializer;
import org.neo4j.kernel.recovery.Recovery;
import org.neo4j.logging.internal.NullLogService;
import org.neo4j.memory.EmptyMemoryTracker;
import org.neo4j.scheduler.JobScheduler;
import org.neo4j.storageengine.api.StorageEngineFactory;

/**
 * Builds a complete store, with its catalog and indexes, in a folder that no server uses.
 *
 * <p>The only argument is that folder, which holds {@code neo4j.conf}, and {@code manifest.json}
 * with the graphs' files in {@code input}. The program prints its progress as lines of the form
 * {@code progress PERCENT}, and ends at once when its standard input closes or its disk is nearly
 * full.
 */
public final class OfflineImport {
  private static final String DATABASE = GraphDatabaseSettings.DEFAULT_DATABASE_NAME;
  private static final int IMPORTER_PERCENT = 70;
  private static final long RESERVED_BYTES = 32 << 20;

  private OfflineImport() {}

  public static void main(String[] arguments) {
    // Some of Neo4j's threads are no daemons, so a failure must end the JVM explicitly.
    try {
      endWithParent();
      report(0);
      Path home = Path.of(arguments[0]).toRealPath();
      endBeforeDiskIsFull(Files.createDirectories(home.resolve("data")).toFile());
      Manifest manifest = Manifest.read(home.resolve("input/manifest.json"));
      Config config =
          Config.newBuilder()
              .fromFile(home.resolve("neo4j.conf"))
              .set(GraphDatabaseSettings.neo4j_home, home)
              .build();
      RecordDatabaseLayout layout = RecordDatabaseLayout.of(Neo4jLayout.of(config), DATABASE);
      importGraphs(config, layout, ImporterInput.of(home.resolve("input"), manifest));
      if (manifest.nodeIdGaps()) {
        // The importer does not list the gaps as free ids. Neo4j does when it rebuilds this file.
        Files.delete(layout.idNodeStore());
      }
      complete(home, manifest);
      checkClosedCleanly(config, layout);
      Runtime.getRuntime().halt(0);
    } catch (Throwable failure) {
      failure.printStackTrace();
      Runtime.getRuntime().halt(1);
    }
  }

  /** Ends the JVM when the client does, which closes the pipe even if it is killed. */
  private static void endWithParent() {
    new Thread(
            () -> {
              try {
                System.in.transferTo(OutputStream.nullOutputStream());
              } catch (IOException broken) {
                // A broken pipe means the same as a closed one.
              }
              Runtime.getRuntime().halt(1);
            })
        .start();
  }

  /**
   * Ends the JVM when little space is left. Neo4j would retry a failed write for ever, and the
   * running server needs some of the disk too.
   */
  private static void endBeforeDiskIsFull(File data) {
    Runnable check =
        () -> {
          if (data.getUsableSpace() < RESERVED_BYTES) {
            System.err.println("No space left for the new store");
            Runtime.getRuntime().halt(1);
          }
        };
    Executors.newSingleThreadScheduledExecutor()
        .scheduleWithFixedDelay(check, 0, 50, TimeUnit.MILLISECONDS);
  }

  private static void importGraphs(Config config, DatabaseLayout layout, Input input)
      throws Exception {
    Configuration settings =
        new Configuration() {
          @Override
          public IndexConfig indexConfig() {
            return IndexConfig.create().withLabelIndex().withRelationshipTypeIndex();
          }
        };
    Monitor monitor =
        new Monitor() {
          @Override
          public void percentageCompleted(int percent) {
            report(percent * IMPORTER_PERCENT / 100);
          }
        };
    try (FileSystemAbstraction files = new DefaultFileSystemAbstraction();
        JobScheduler scheduler = JobSchedulerFactory.createInitialisedScheduler()) {
      StorageEngineFactory.selectStorageEngine(config)
          .batchImporter(
              layout,
              files,
              PageCacheTracer.NULL,
              settings,
              NullLogService.getInstance(),
              new PrintStream(OutputStream.nullOutputStream()),
              false,
              DefaultAdditionalIds.EMPTY,
              config,
              monitor,
              scheduler,
              Collector.STRICT,
              TransactionLogInitializer.getLogFilesInitializer(),
              new IndexImporterFactoryImpl(),
              EmptyMemoryTracker.INSTANCE,
              CursorContextFactory.NULL_CONTEXT_FACTORY)
          .doImport(input);
    }
  }

  /** Opens the store without any port, adds what the importer cannot, and verifies the result. */
  private static void complete(Path home, Manifest manifest) throws IOException {
    DatabaseManagementService service =
        new DatabaseManagementServiceBuilder(home)
            .loadPropertiesFromFile(home.resolve("neo4j.conf"))
            .build();
    GraphDatabaseService database = service.database(DATABASE);
    report(80);
    try (Transaction tx = database.beginTx()) {
      for (SchemaRule rule : manifest.constraints()) {
        tx.schema()
            .constraintFor(Label.label(rule.label()))
            .assertPropertyIsUnique(rule.property())
            .withName(rule.name())
            .create();
      }
      tx.commit();
    }
    try (Transaction tx = database.beginTx()) {
      for (MetadataNode record : manifest.metadata()) {
        Node node = tx.createNode(Label.label(record.label()));
        record.properties().forEach(node::setProperty);
        record.times().forEach((key, time) -> node.setProperty(key, ZonedDateTime.parse(time)));
      }
      tx.commit();
    }
    // Indexes that are made together are filled by one scan.
    try (Transaction tx = database.beginTx()) {
      for (SchemaRule rule : manifest.indexes()) {
        tx.schema()
            .indexFor(Label.label(rule.label()))
            .on(rule.property())
            .withName(rule.name())
            .create();
      }
      tx.commit();
    }
    try (Transaction tx = database.beginTx()) {
      StoreVerifier.verify(tx, home.resolve("input"), manifest);
      tx.schema().awaitIndexesOnline(1, TimeUnit.DAYS);
    }
    service.shutdown();
    report(100);
  }

  /** Fails if the last checkpoint did, which Neo4j's shutdown may only write to its log. */
  private static void checkClosedCleanly(Config config, DatabaseLayout layout) throws Exception {
    try (FileSystemAbstraction files = new DefaultFileSystemAbstraction()) {
      if (Recovery.isRecoveryRequired(files, layout, config, EmptyMemoryTracker.INSTANCE)) {
        throw new IllegalStateException("The new store was not closed cleanly");
      }
    }
  }

  private static void report(int percent) {
    System.out.println("progress " + percent);
  }
}
