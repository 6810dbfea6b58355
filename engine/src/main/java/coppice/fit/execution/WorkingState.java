package coppice.fit.execution;

import java.io.Serializable;

/** Mutable data beside a partition, which can be rebuilt and may be spilled or lost. */
public interface WorkingState extends Serializable {
  long bytes();
}
