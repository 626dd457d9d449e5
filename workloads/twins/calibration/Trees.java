/** Builds binary trees and walks them, both by recursion. */
final class Trees extends Twin {
    private static final int DEPTH = 11;
    private static final int ROUNDS_A_TREE = 25;

    private static final class Node {
        int label;
        Node left;
        Node right;

        Node(int label, Node left, Node right) {
            this.label = label;
            this.left = left;
            this.right = right;
        }
    }

    private static Node build(int label, int depth) {
        if (depth == 0) {
            return new Node(label, null, null);
        }
        Node left = build(2 * label, depth - 1);
        Node right = build(2 * label + 1, depth - 1);
        return new Node(label, left, right);
    }

    private static long sum(Node node) {
        return node == null ? 0 : node.label + 3 * sum(node.left) + sum(node.right);
    }

    @Override
    long run(int rounds) {
        long sum = 0;
        for (int round = 0; round < rounds; round += ROUNDS_A_TREE) {
            sum = sum * 31 + sum(build(round, DEPTH));
        }
        return sum;
    }
}
