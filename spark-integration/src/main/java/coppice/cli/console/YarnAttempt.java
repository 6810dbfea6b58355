package coppice.cli.console;

import java.io.IOException;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.AMRMClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.exceptions.YarnException;

/**
 * This JVM as YARN's application master, which it is in cluster mode. Nobody sees its standard
 * error, and YARN starts it again after any failure that it does not itself call final.
 */
final class YarnAttempt {
  private YarnAttempt() {}

  /** Ends the application, with a line that spark-submit prints, and with no further attempt. */
  static void failForGood(String line) {
    try (AMRMClient<AMRMClient.ContainerRequest> client = AMRMClient.createAMRMClient()) {
      client.init(new YarnConfiguration());
      client.start();
      try {
        client.registerApplicationMaster("", 0, "");
      } catch (YarnException e) {
        // Spark has, if it has started.
      }
      client.unregisterApplicationMaster(FinalApplicationStatus.FAILED, line, "");
    } catch (IOException | YarnException e) {
      throw new IllegalStateException(line, e);
    }
  }
}
