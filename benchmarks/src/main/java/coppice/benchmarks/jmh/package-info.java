/** JMH benchmarks of the engine's stages, each on one thread and the dense workload's rows. */
package coppice.benchmarks.jmh;
