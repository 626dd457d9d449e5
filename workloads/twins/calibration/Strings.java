/** Writes numbers as text, splits the text into words, and hashes and compares those. */
final class Strings extends Twin {
    private static final int NUMBERS = 32;
    private static final int MOST_BYTES_A_NUMBER = 7;

    /** Returns the new end. The digits go in from the lowest. */
    private static int append(byte[] text, int end, int number) {
        do {
            text[end++] = (byte) ('0' + number % 10);
            number /= 10;
        } while (number > 0);
        text[end++] = ' ';
        return end;
    }

    private static byte[] substring(byte[] text, int begin, int end) {
        byte[] word = new byte[end - begin];
        for (int i = begin; i < end; i++) {
            word[i - begin] = text[i];
        }
        return word;
    }

    private static int hash(byte[] word) {
        int hash = 0;
        for (byte letter : word) {
            hash = 31 * hash + letter;
        }
        return hash;
    }

    private static int compare(byte[] a, byte[] b) {
        int common = Math.min(a.length, b.length);
        for (int i = 0; i < common; i++) {
            int difference = a[i] - b[i];
            if (difference != 0) {
                return difference;
            }
        }
        return a.length - b.length;
    }

    @Override
    long run(int rounds) {
        long random = 1;
        long sum = 0;
        for (int round = 0; round < rounds; round++) {
            byte[] text = new byte[NUMBERS * MOST_BYTES_A_NUMBER];
            int end = 0;
            for (int i = 0; i < NUMBERS; i++) {
                random = next(random);
                end = append(text, end, below(random, 1000000));
            }
            byte[] last = null;
            for (int begin = 0, i = 0; i < end; i++) {
                if (text[i] == ' ') {
                    byte[] word = substring(text, begin, i);
                    sum = sum * 31 + hash(word) + (last == null ? 0 : compare(last, word));
                    last = word;
                    begin = i + 1;
                }
            }
        }
        return sum;
    }
}
