package coppice.local.file;

import coppice.error.BadInputException;
import java.util.List;
import java.util.regex.Pattern;

/** Names the formats that people take for a table and that Coppice does not read. */
final class OtherFormats {
  private static final String CONVERT = "write it as CSV or Parquet";
  private static final String UNPACK = "unpack it first";

  private record Kind(Pattern signature, String name, String remedy) {
    Kind(String signature, String name, String remedy) {
      this(Pattern.compile(signature, Pattern.DOTALL), name, remedy);
    }
  }

  private static final List<Kind> KINDS =
      List.of(
          new Kind("PK\\x03\\x04", "a zip archive or a workbook inside another", UNPACK),
          new Kind("\\x1F\\x8B|BZh[1-9]1AY|\\xFD7zXZ|\\(\\xB5/\\xFD", "packed twice", UNPACK),
          new Kind(
              "PAR1[\\x00-\\x1F]",
              "Parquet, packed or among files of text",
              "give it alone and unpacked"),
          new Kind(".{257}ustar[\\x00 ]", "a tar archive", UNPACK),
          new Kind("7z\\xBC\\xAF", "a 7z archive", UNPACK),
          new Kind("Rar!\\x1A", "a rar archive", UNPACK),
          new Kind("\\x04\"M\\x18", "packed with lz4", UNPACK),
          new Kind("\\xFF\\x06\\x00\\x00sNaPpY|\\x82SNAPPY", "packed with Snappy", UNPACK),
          new Kind(
              "\\xD0\\xCF\\x11\\xE0",
              "an xls workbook, or one with a password",
              "save it as xlsx or CSV"),
          new Kind("Obj\\x01", "Avro", CONVERT),
          new Kind("ARROW1|FEA1", "Arrow or Feather", CONVERT),
          new Kind("SQLite format 3", "an SQLite database", CONVERT),
          new Kind("\\x89HDF", "HDF5", CONVERT),
          new Kind("\\x93NUMPY", "a NumPy array", CONVERT),
          new Kind("\\x80[\\x02-\\x05][\\x95c(}\\]]", "a Python pickle", CONVERT),
          new Kind("RD[XA][23]\\n|X\\n\\x00\\x00\\x00[\\x02\\x03]", "R's RDS or RData", CONVERT),
          new Kind("\\x00{12}\\xC2\\xEA\\x81`|HEADER RECORD\\*{7}", "a SAS data set", CONVERT),
          new Kind("<stata_dta>|[qrs][\\x01\\x02]\\x01\\x00", "a Stata data set", CONVERT),
          new Kind("\\$FL[23]@", "an SPSS data set", CONVERT),
          new Kind("MATLAB \\d", "a MATLAB file", CONVERT),
          new Kind("%PDF-", "a PDF document", CONVERT),
          new Kind("\\s*(?i:<\\?xml|<!doctype|<html|<table)", "XML or a web page", CONVERT),
          new Kind(
              "version https://git-lfs",
              "a pointer of Git LFS",
              "fetch the file with git lfs pull"),
          new Kind(
              "\\s*(\\[\\s*(\\{\\s*\"|\\[[^]]*]\\s*,)|\\{\\s*[\\r\\n]\\s*\")",
              "one JSON document",
              "write it as JSON Lines, with an object on each line"));

  private OtherFormats() {}

  /** {@code head} has the file's first bytes, one char each. */
  static void refuse(String name, String head) {
    for (Kind kind : KINDS) {
      if (kind.signature.matcher(head).lookingAt()) {
        throw new BadInputException(
            name + " is " + kind.name + ", which Coppice does not read; " + kind.remedy);
      }
    }
  }

  /** The same for bytes that have been decoded, in which control characters are rare. */
  static void refuseDecoded(String name, String head) {
    String start = head.substring(0, Math.min(head.length(), 512));
    refuse(name, start);
    if (start.chars().filter(c -> c < 9 && c != 1).count() > 4) {
      throw notText(name);
    }
  }

  static BadInputException notText(String name) {
    return new BadInputException(
        name
            + " is not a text file; Coppice reads CSV, TSV, JSON Lines, ARFF, libsvm, xlsx, Parquet and ORC");
  }
}
