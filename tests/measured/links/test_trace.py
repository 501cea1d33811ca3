from ontime import Trace


def test_a_packet_counts_only_if_its_window_closes_within_the_trace():
    assert [Trace([1] * slots).packets(target=5, delta=2) for slots in (1, 11, 12)] == [0, 1, 2]
