import assert from 'node:assert/strict';
import {test} from 'node:test';
import {figure} from '#map/format.js';
import {obstacle} from '#map/layer-status.js';
import {serverAddress} from '#map/session.js';
import {clusters, withLiterals} from '#map/statements.js';
import {literal} from '#map/values.js';

test('an address is taken as people paste it', () => {
  for (const text of ['localhost:7474', ' http://localhost:7474/ ', 'HTTP://LOCALHOST:7474/browser/?dbms=x#y']) {
    assert.equal(serverAddress(text), 'http://localhost:7474');
  }
  assert.equal(serverAddress('https://proxy.example/neo4j/'), 'https://proxy.example/neo4j');
  for (const text of ['', 'neo4j://localhost:7687', 'javascript:alert(1)', 'http://neo4j:secret@localhost']) {
    assert.throws(() => serverAddress(text), /address/);
  }
});

test('a layer is drawn in the states that answer queries, and every other state is named', () => {
  const row = {
    layer: 'a',
    config: {label: 'A'},
    disks: 1,
    relationships: 0,
    components: 1,
    pending: 0,
    progress: '40%',
    failure: null,
    warning: null,
  };
  assert.equal(obstacle({...row, state: 'online'}), null);
  assert.equal(obstacle({...row, state: 'repairing'}), null);
  assert.equal(
    obstacle({...row, state: 'loading', disks: null}),
    'The layer “a” is loading (40%). It will appear when it is ready.',
  );
  for (const state of ['building', 'dropping', 'failed', 'detached']) {
    assert.match(obstacle({...row, state}) ?? '', new RegExp(state));
  }
});

test('values are written as Cypher reads them', () => {
  assert.equal(
    literal({a: [1e20, -1e-7, 2n ** 62n, null], b: 'it\'s "\\"\n'}),
    `{a: [1e20, -1e-7, 4611686018427387904, null], b: 'it\\'s "\\\\"\\n'}`,
  );
  const statement = clusters({layer: '$maxGap', maxGap: 1, filter: {}}, ['a', 'b', 'c']);
  assert.match(withLiterals(statement), /\{maxGap: 1\}, '\$maxGap'\)[^]* IN \['a', 'b'\] \/\* and 1 more \*\//);
});

test('figures keep about three digits', () => {
  assert.deepEqual([0, 7.0249, -0.001234, 1234567.8, 1.2345e-9].map(figure), [
    '0',
    '7.02',
    '-0.00123',
    '1,234,568',
    '1.23e-9',
  ]);
});
