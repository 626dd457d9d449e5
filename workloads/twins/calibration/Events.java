/** A simulation's queue of events, as a binary heap whose state is in an object's fields. */
final class Events extends Twin {
    private static final int PENDING = 2000;
    private static final int STEPS = 16;

    private static final class Event {
        long time;
    }

    private static final class Queue {
        int size;
        Event[] heap;

        void add(Event event) {
            int index = size++;
            while (index > 0) {
                int parent = (index - 1) >> 1;
                Event above = heap[parent];
                if (above.time <= event.time) {
                    break;
                }
                heap[index] = above;
                index = parent;
            }
            heap[index] = event;
        }

        Event take() {
            Event first = heap[0];
            Event last = heap[--size];
            int index = 0;
            for (int child = 1; child < size; child = 2 * index + 1) {
                if (child + 1 < size && heap[child + 1].time < heap[child].time) {
                    child++;
                }
                Event below = heap[child];
                if (last.time <= below.time) {
                    break;
                }
                heap[index] = below;
                index = child;
            }
            heap[index] = last;
            return first;
        }
    }

    @Override
    long run(int rounds) {
        Queue queue = new Queue();
        queue.heap = new Event[PENDING];
        long random = 1;
        long now = 0;
        for (int step = 0; step < rounds * STEPS; step++) {
            if (queue.size == PENDING) {
                now = queue.take().time;
            }
            random = next(random);
            Event event = new Event();
            event.time = now + below(random, 100000);
            queue.add(event);
        }
        return now;
    }
}
