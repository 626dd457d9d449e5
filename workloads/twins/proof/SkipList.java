/** Chases pointers: a skip list that keeps the newest keys. Each search leaves its path as a short-lived list. */
final class SkipList extends Twin {
    private static final int LEVELS = 8;
    private static final int KEYS = 16384;
    private static final int STEPS = 128;

    private static final class Node {
        int key;
        Node right;
        Node down;
    }

    private static final class Path {
        Node node;
        Path above;
    }

    /** The last node before the key at each level, from the lowest up. */
    private static Path search(Node head, int key) {
        Path path = null;
        for (Node node = head; node != null; node = node.down) {
            for (Node right = node.right; right != null && right.key < key; right = right.right) {
                node = right;
            }
            Path step = new Path();
            step.node = node;
            step.above = path;
            path = step;
        }
        return path;
    }

    private static void insert(Node head, int key, int height) {
        Node below = null;
        Path path = search(head, key);
        for (int level = 0; level < height; level++) {
            Node node = new Node();
            Node left = path.node;
            node.key = key;
            node.down = below;
            node.right = left.right;
            left.right = node;
            below = node;
            path = path.above;
        }
    }

    /** Returns the key's height. */
    private static int remove(Node head, int key) {
        int height = 0;
        for (Path path = search(head, key); path != null; path = path.above) {
            Node left = path.node;
            Node node = left.right;
            if (node == null || node.key != key) {
                break;
            }
            left.right = node.right;
            height++;
        }
        return height;
    }

    /** Different steps have different keys. */
    private static int keyOf(int step) {
        return step * 0x9e3779b1;
    }

    @Override
    long run(int rounds) {
        Node head = null;
        for (int level = 0; level < LEVELS; level++) {
            Node node = new Node();
            node.down = head;
            head = node;
        }
        long random = 1;
        long sum = 0;
        for (int step = 0; step < rounds * STEPS; step++) {
            int height = 1;
            for (random = next(random); height < LEVELS && below(random, 3) == 0; random = next(random)) {
                height++;
            }
            insert(head, keyOf(step), height);
            if (step >= KEYS) {
                sum = sum * 31 + remove(head, keyOf(step - KEYS));
            }
        }
        return sum;
    }
}
